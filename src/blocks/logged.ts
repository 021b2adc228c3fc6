/** Which errors have a block already, so that those who see them next write no second one. */
import { isObject } from "../values/properties.ts";

/** A block that was written for an error. */
export interface Logged {
  id: number;
  /** What `blocksSoFar` gave once it was noted. */
  number: number;
  critical: boolean;
}

const objectBlocks = new WeakMap<object, Logged>();
let lastPrimitive: { value: unknown; block: Logged } | undefined;
let blocks = 0;

/** A clock that tells whether an error was logged during a call or before it. */
export function blocksSoFar(): number {
  return blocks;
}

/** Notes that an error has its block. */
export function noteBlock(error: unknown, id: number, critical: boolean = false): void {
  const block = { id, number: ++blocks, critical };
  if (isObject(error)) objectBlocks.set(error, block);
  else lastPrimitive = { value: error, block };
}

/** The last block that was noted for an error. */
export function blockOf(error: unknown): Logged | undefined {
  if (isObject(error)) return objectBlocks.get(error);
  return lastPrimitive && Object.is(lastPrimitive.value, error) ? lastPrimitive.block : undefined;
}
