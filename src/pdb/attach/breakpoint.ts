/** Stopping from the program's own code. */
import { isatty } from "node:tty";
import { isMainThread } from "node:worker_threads";
import { notifyOnce } from "../../records/failures.ts";
import { runtime } from "../../runtime/platform.ts";
import { openTerminal } from "../controlling_terminal.ts";
import { pauseInCaller, stepInto } from "../inspector/agent.ts";
import { promptsAreOff } from "../prompt_switch.ts";
import { attachment, everAttached } from "./attachment.ts";
import { isInBackground } from "./process_status.ts";
import { commandFor, hasAllPermissions, takeRequest } from "./requirements.ts";
import { attachTerminalDebugger } from "./terminal_debugger.ts";

const NO_TERMINAL = "there is no terminal. Remove the call, or set XDBG_BREAKPOINT=0";

/** Set by the first failure, so that a forgotten call in a hot path costs nothing after that. */
let obstacle: string | undefined;

/** Starts the debugger on the terminal, or says what prevents that. */
function attach(isEarly: boolean): string | undefined {
  if (!isMainThread) return "only the main thread can be debugged";
  if (!hasAllPermissions()) {
    // The command repeats the program's arguments, which do not belong in a server's log.
    return isatty(2) ? `Deno must allow it. Run: ${commandFor("breakpoint")}` : NO_TERMINAL;
  }
  const terminal = openTerminal();
  if (terminal === undefined) return NO_TERMINAL;
  try {
    if (isInBackground()) return "the program is a background job";
    if (runtime !== "bun" || isEarly) return void attachTerminalDebugger(terminal);
    return everAttached()
      ? "Bun cannot be debugged again once the debugger has quit"
      : `Bun must be debugged from the start. Run: ${commandFor("breakpoint")}`;
  } catch (failure) {
    return (failure as Error).message;
  } finally {
    terminal.close();
  }
}

function canStop(caller: string): boolean {
  if (promptsAreOff()) return false;
  if (attachment()) return true;
  obstacle ??= attach(false);
  if (obstacle) notifyOnce(`${caller} did not stop: ${obstacle}`);
  return !obstacle;
}

if (takeRequest("breakpoint") && !promptsAreOff() && !attachment()) obstacle = attach(true);

/**
 * Stops the program in the caller, and opens the debugger on the terminal. Piped input is left to
 * the program. With no terminal, or without what the runtime needs, it says so once on stderr and
 * returns. `XDBG_BREAKPOINT=0` turns it off.
 *
 * @example
 * ```ts no-run
 * import { breakpoint } from "@x/debug/pdb";
 *
 * const eggs = 123;
 * breakpoint();
 * console.log(eggs);
 * ```
 */
export function breakpoint(): void {
  if (canStop("breakpoint()")) pauseInCaller();
}

/**
 * Calls `fn` with `args`, stops as it is entered, and gives its result. Where {@link breakpoint}
 * would not stop, it only calls `fn`.
 *
 * @example
 * ```ts no-run
 * import { run } from "@x/debug/pdb";
 *
 * const half = run((total: number) => total / 2, 10);
 * ```
 */
export function run<Args extends unknown[], Result>(
  fn: (...args: Args) => Result,
  ...args: Args
): Result {
  if (typeof fn !== "function") {
    throw new TypeError(`Cannot run: expected a function, got ${typeof fn}`);
  }
  return canStop("run()") ? stepInto(() => fn(...args)) : fn(...args);
}
