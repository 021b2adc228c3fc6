/**
 * The blocks that a wrapper takes for its own: those of other wrappers and of `invariant`. A block
 * that the program logged on the way does not count, since it lacks the call's arguments.
 */
import { processState } from "../runtime/process_state.ts";
import { isObject } from "../values/properties.ts";
import { blockOf, type Logged, noteBlock } from "./logged.ts";

const noted = processState("callBlocks", () => ({
  objects: new WeakMap<object, Logged | undefined>(),
  primitive: new Map<unknown, Logged | undefined>(),
}));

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
