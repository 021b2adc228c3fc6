/** The error that was logged last, for a post-mortem. */
import { processState } from "../runtime/process_state.ts";
import { isObject } from "../values/properties.ts";

const last = processState("lastError", (): { error?: { deref(): unknown }; keep?: true } => ({}));

/** Notes an error. It is held weakly, with its variables, unless `keepLastError` was called. */
export function noteError(error: unknown): void {
  // workerd has no `WeakRef` at older compatibility dates.
  const isHeld = last.keep || !isObject(error) || typeof WeakRef === "undefined";
  last.error = isHeld ? { deref: () => error } : new WeakRef(error);
}

/** From now on, keeps the last error alive. */
export function keepLastError(): void {
  last.keep = true;
}

/** The last error; `undefined` if there is none, or it has been collected. */
export function lastError(): unknown {
  return last.error?.deref();
}
