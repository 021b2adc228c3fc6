// deno-lint-ignore-file no-debugger
/**
 * The places where the program calls on the debugger, which knows each by its function's name. They
 * have a file to themselves because V8 ignores `debugger` in the files that stepping skips.
 */

/** Stops in the nearest frame of the user's own code, on the line after the one that is running. */
export function pauseInCaller(): void {
  debugger;
}

/** Calls `fn`, and stops as it is entered. */
export function stepInto<Result>(fn: () => Result): Result {
  debugger;
  // Not `return fn()`: Bun would drop this frame as a tail call.
  const result = fn();
  return result;
}

/** Stops a program that is only waiting. */
export function pauseIdle(): void {
  debugger;
}

/** Stops a program that is about to die of an error. */
export function pauseUncaught(): void {
  debugger;
}
