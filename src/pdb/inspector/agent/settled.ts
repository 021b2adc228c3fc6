/** Reads promises while the program is paused, when no reaction to one can run. */
import { type PromiseState, promiseState } from "../../../runtime/introspection.ts";
import { builtin, runtime } from "../../../runtime/platform.ts";

/** Node keeps a primitive result from `promiseState`, but a new context has a queue of its own. */
function resultOnNode(promise: unknown): unknown {
  const context = { promise, then: Promise.prototype.then, result: undefined };
  const code = "const keep = (value) => { result = value }; then.call(promise, keep, keep)";
  builtin("node:vm")!.runInNewContext(code, context, { microtaskMode: "afterEvaluate" });
  return context.result;
}

/** What `await value` would come to, as far as it is known by now. */
export function outcomeOf(value: unknown): PromiseState {
  if (!builtin("node:util")!.types.isPromise(value)) {
    const thenable = typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
    return thenable ? { state: "pending" } : { state: "fulfilled", value };
  }
  const outcome = promiseState(value as object) ?? { state: "pending" };
  if (runtime !== "node" || outcome.state === "pending") return outcome;
  return { state: outcome.state, value: resultOnNode(value) };
}

/** What a function returns. At the end of an async function, V8 may give its promise. */
export function returned(value: unknown, isAsync: boolean): unknown {
  const isPromise = isAsync && builtin("node:util")!.types.isPromise(value);
  const fulfilled = isPromise && promiseState(value as object)?.state === "fulfilled";
  return fulfilled ? outcomeOf(value).value : value;
}
