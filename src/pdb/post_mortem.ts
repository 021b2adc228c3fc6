/** Prompts over captured variables. They need no inspector, and the program goes on meanwhile. */
import { keepLastError, lastError } from "../blocks/last_error.ts";
import { preloadHint } from "../blocks/preload_hint.ts";
import { variablesOf } from "../blocks/scopes.ts";
import { callerVariables, type LiveFrame, liveFrames } from "../captures/captured_locals.ts";
import { notify } from "../records/failures.ts";
import { callSite } from "../stacks/call_site.ts";
import type { StackFrame } from "../stacks/stack.ts";
import { CapturedTarget, ownFrames } from "./captured_target.ts";
import { promptsAreOff } from "./prompt_switch.ts";
import type { Terminal } from "./terminal.ts";

const NOWHERE: StackFrame = { file: "<unknown>", line: 0, column: 0, function: "<anonymous>" };

type Interpreter = typeof import("./interpreter/session.ts");

let queue: Promise<unknown> = Promise.resolve();

keepLastError();

/** Opens a prompt once those before it have closed, as failures may come at the same time. */
function prompt(
  work: (session: Interpreter, terminal: Terminal) => Promise<unknown>,
): Promise<void> {
  if (promptsAreOff()) return Promise.resolve();
  const turn = queue.then(async (): Promise<void> => {
    const session = await import("./interpreter/session.ts");
    const terminal = (await import("./stdio_terminal.ts")).stdioTerminal();
    try {
      await work(session, terminal);
    } finally {
      terminal.close();
    }
  });
  queue = turn.catch(() => {});
  return turn;
}

/** Opens the post-mortem prompt over the frames of an error, innermost first. */
export function examine(error: unknown, frames: LiveFrame[], site?: StackFrame): Promise<void> {
  const own = ownFrames(frames);
  const target = new CapturedTarget(own.length > 0 ? own : [site ?? NOWHERE], { error });
  return prompt(({ debug }, terminal) => {
    const hint = preloadHint();
    if (hint) notify(hint);
    return debug(target, terminal);
  });
}

/** Opens the plain console over one frame. */
export function converse(frame: LiveFrame): Promise<void> {
  const target = new CapturedTarget([frame]);
  return prompt(({ interactOn }, terminal) => interactOn(target, terminal, 0));
}

/**
 * Opens the debugger on the frames that an error passed through, and resolves when the user leaves.
 * Their variables are there if the program runs with the preload.
 *
 * @example
 * ```ts no-run
 * import { postMortem } from "@x/debug/pdb";
 *
 * try {
 *   JSON.parse("{");
 * } catch (error) {
 *   await postMortem(error);
 * }
 * ```
 */
export function postMortem(error: unknown): Promise<void> {
  return examine(error, liveFrames(error), callSite(postMortem));
}

/** `postMortem` for the error that was logged last. */
export function pm(): Promise<void> {
  const error = lastError();
  if (error !== undefined) return examine(error, liveFrames(error), callSite(pm));
  notify("pm() has nothing to show, as no error has been logged");
  return Promise.resolve();
}

/**
 * Calls `fn` and gives its result. If it fails, opens `postMortem` and then throws the error on, so
 * that a failing test still fails.
 */
export async function launchOnException<Result>(fn: () => Result): Promise<Awaited<Result>> {
  const site = callSite(launchOnException);
  try {
    return await fn();
  } catch (error) {
    await examine(error, liveFrames(error), site);
    throw error;
  }
}

/**
 * Opens a plain prompt over the members of `locals`, or with the preload over the caller's variables.
 * It works on copies of the variables: changes to objects last, and assignments do not.
 */
export function interact(locals?: object): Promise<void> {
  const site = callSite(interact);
  const variables = locals ? variablesOf(locals) : callerVariables(site);
  if (!variables && !promptsAreOff()) notify(preloadHint() ?? "the caller's variables are unknown");
  return converse({ ...site ?? NOWHERE, variables });
}
