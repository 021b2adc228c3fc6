/** Which errors have a block already, so that those who see them next write no second one. */
import { processState } from "../runtime/process_state.ts";
import { isObject } from "../values/properties.ts";

/** A block that was written for an error. */
export interface Logged {
  id: number;
  /** What `blocksSoFar` gave once it was noted. */
  number: number;
  critical: boolean;
}

const logged = processState("loggedErrors", () => ({
  objects: new WeakMap<object, Logged>(),
  lastPrimitive: undefined as { value: unknown; block: Logged } | undefined,
  blocks: 0,
}));

/** A clock that tells whether an error was logged during a call or before it. */
export function blocksSoFar(): number {
  return logged.blocks;
}

/** Notes that an error has its block. */
export function noteBlock(error: unknown, id: number, critical: boolean = false): void {
  const block = { id, number: ++logged.blocks, critical };
  if (isObject(error)) logged.objects.set(error, block);
  else logged.lastPrimitive = { value: error, block };
}

/** The last block that was noted for an error. */
export function blockOf(error: unknown): Logged | undefined {
  if (isObject(error)) return logged.objects.get(error);
  const { lastPrimitive } = logged;
  return lastPrimitive && Object.is(lastPrimitive.value, error) ? lastPrimitive.block : undefined;
}
