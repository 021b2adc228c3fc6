import { logException } from "../blocks/log_exception.ts";
import { noteCallBlock } from "../blocks/logged.ts";
import { eventName } from "../core/messages.ts";
import { config, maskedText } from "../core/state.ts";
import { attempt } from "../runtime/platform.ts";
import { captureStack } from "../stacks/call_site.ts";
import type { StackFrame } from "../stacks/stack.ts";
import { callSource } from "./call_source/call_source.ts";

/** Puts back the frame that Bun dropped for a tail call. */
function restoreFrame(error: Error, { function: name, file, line, column }: StackFrame): void {
  const stack = error.stack ?? "";
  const frames = stack.indexOf("\n    at ", error.message.length);
  if (frames < 0) return;
  const frame = `\n    at ${name} (${file}:${line}:${column})`;
  error.stack = stack.slice(0, frames) + frame + stack.slice(frames);
}

function failure(message: unknown, count: number): Error {
  const { site, dropped, args: [condition] } = callSource(invariant, "invariant", count);
  const source = condition && !condition.literal ? maskedText(condition.text) : "";
  // A message that fails must not hide the failure that it was to describe.
  const given = attempt(() => eventName(typeof message === "function" ? message() : message));
  const detail = source && given ? `${given} (${source})` : given || source;
  const error = new Error(detail ? `Invariant failed: ${detail}` : "Invariant failed");
  captureStack(error, invariant);
  if (dropped) restoreFrame(error, dropped);
  if (config.ENABLED) {
    const reporter = { caller: "invariant", critical: false, site: dropped ?? site };
    noteCallBlock(error, logException(error, reporter));
  }
  return error;
}

/**
 * Unless `condition` is truthy, logs an exception block and throws an `Error` that quotes the
 * condition's source. It throws with `ENABLED: false` too.
 *
 * @example
 * ```ts
 * import { invariant } from "@x/debug";
 *
 * const port = new Map([["http", 80]]).get("http");
 * invariant(port !== undefined, "no port for http");
 * port.toFixed(); // a number from here on
 * ```
 *
 * @param message A text, or a function that is called only on failure.
 */
export function invariant(
  condition: unknown,
  message?: string | (() => string),
): asserts condition {
  if (!condition) throw failure(message, arguments.length);
}
