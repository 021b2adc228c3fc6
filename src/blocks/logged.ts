/** Which errors have a block already, so that those who see them next write no second one. */
import { processState } from "../runtime/process_state.ts";
import { setBounded } from "../stacks/bounded_cache.ts";
import { isObject } from "../values/properties.ts";

/** A block that was written for an error. */
export interface Logged {
  id: number;
  /** What `blocksSoFar` gave once it was noted. */
  number: number;
  critical: boolean;
}

const MAX_PRIMITIVES = 16;

const logged = processState("loggedErrors", () => ({
  objects: new WeakMap<object, Logged>(),
  primitives: new Map<unknown, Logged>(),
  blocks: 0,
}));

/**
 * The blocks that a wrapper takes for its own: those of other wrappers and of `invariant`. A block
 * that the program logged on the way does not count, since it lacks the call's arguments.
 */
const noted = processState("callBlocks", () => ({
  objects: new WeakMap<object, Logged | undefined>(),
  primitive: new Map<unknown, Logged | undefined>(),
}));

/** A clock that tells whether an error was logged during a call or before it. */
export function blocksSoFar(): number {
  return logged.blocks;
}

/** Notes that an error has its block. */
export function noteBlock(error: unknown, id: number, critical: boolean = false): void {
  const block = { id, number: ++logged.blocks, critical };
  if (isObject(error)) logged.objects.set(error, block);
  else setBounded(logged.primitives, MAX_PRIMITIVES, error, block);
}

/** The last block that was noted for an error. */
export function blockOf(error: unknown): Logged | undefined {
  return isObject(error) ? logged.objects.get(error) : logged.primitives.get(error);
}

/** Notes that the wrappers which an error crosses next need write no block. */
export function noteCallBlock(error: unknown, id: number, critical: boolean = false): void {
  noteBlock(error, id, critical);
  if (isObject(error)) noted.objects.set(error, blockOf(error));
  else noted.primitive = new Map([[error, blockOf(error)]]);
}

/** The last block that `noteCallBlock` noted for an error. */
export function callBlockOf(error: unknown): Logged | undefined {
  return isObject(error) ? noted.objects.get(error) : noted.primitive.get(error);
}
