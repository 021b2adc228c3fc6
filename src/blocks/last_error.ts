/** The error that was logged last, for a post-mortem. */
import { isObject } from "../values/properties.ts";

let last: { deref(): unknown } | undefined;
let keep = false;

/** Notes an error. It is held weakly, with its variables, unless `keepLastError` was called. */
export function noteError(error: unknown): void {
  // workerd has no `WeakRef` at older compatibility dates.
  const isHeld = keep || !isObject(error) || typeof WeakRef === "undefined";
  last = isHeld ? { deref: () => error } : new WeakRef(error);
}

/** From now on, keeps the last error alive. */
export function keepLastError(): void {
  keep = true;
}

/** The last error; `undefined` if there is none, or it has been collected. */
export function lastError(): unknown {
  return last?.deref();
}
