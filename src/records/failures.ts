/** The one channel for this library's own failures. */
import { consoleStream } from "../runtime/console_streams.ts";
import { processState } from "../runtime/process_state.ts";
import { escapeText } from "../values/escape.ts";

const MAX_REMEMBERED = 100;
const reported = processState("notices", () => new Set<string>());

/** Writes one line about the library itself to stderr. */
export function notify(text: string, cause?: unknown): void {
  try {
    const reason = cause instanceof Error ? cause.message : cause;
    const line = typeof reason === "string" ? `${text}: ${reason.slice(0, 500)}` : text;
    consoleStream("stderr").write(`@x/debug: ${escapeText(line, "  ")}\n`);
  } catch {
    // With the stack exhausted there is no way left to say anything.
  }
}

/** Like `notify`, but only the first time for each `text`. */
export function notifyOnce(text: string, cause?: unknown): void {
  if (reported.has(text) || reported.size >= MAX_REMEMBERED) return;
  reported.add(text);
  notify(text, cause);
}

/** Runs the work of a logging call, which must never throw. */
export function safely<Result>(caller: string, work: () => Result): Result | undefined {
  try {
    return work();
  } catch (failure) {
    notifyOnce(`${caller} could not log`, failure);
    return undefined;
  }
}
