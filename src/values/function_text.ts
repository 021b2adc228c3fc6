import { processState } from "../runtime/process_state.ts";

/** Taken before the preload replaces it with one that hides the rewrite, at some cost. */
const engine: { toString(): string } = processState("functionText", () => ({
  toString: Function.prototype.toString,
}));

/** A function's code as it runs, with what the preload added. Empty for any other value. */
export function runningCode(value: unknown): string {
  return typeof value === "function" ? engine.toString.call(value) : "";
}

/** Whether the engine itself implements a function. */
export function isNative(fn: unknown): boolean {
  return /\[native code\]\s+\}$/.test(runningCode(fn).slice(-32));
}
