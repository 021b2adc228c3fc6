/** The callers that wait for the running code. Engines name them only in a stack's text. */
import { originalFrame } from "../../../captures/original_frame.ts";
import { attempt } from "../../../runtime/platform.ts";
import { originOf } from "../../../stacks/frame_origin.ts";
import { parseStack, type StackFrame } from "../../../stacks/stack.ts";
import type { Frame } from "../../target.ts";

const DEPTH = 200;

/** The text of the current stack, whatever limit the program has set. */
export function stackText(): string {
  const limit = Reflect.get(Error, "stackTraceLimit");
  Reflect.set(Error, "stackTraceLimit", DEPTH);
  const text = attempt(() => new Error().stack);
  Reflect.set(Error, "stackTraceLimit", limit);
  return typeof text === "string" ? text : "";
}

/** The user's own among a stack's frames, outermost first and as they were written. */
export function writtenFrames(stack: StackFrame[]): Frame[] {
  return stack.filter((frame) => frame.line > 0 && originOf(frame) === "user").map(originalFrame)
    .map(({ file, line, function: name }) => ({ file, line, function: name })).reverse();
}

/** The user's frames that a stack marks as awaiting, outermost first. */
export function awaitingIn(text: string = stackText()): Frame[] {
  const lines = text.split("\n");
  const running = lines.findLastIndex((line) => !/^\s+at async /.test(line));
  return writtenFrames(parseStack(["Error", ...lines.slice(running + 1)].join("\n")));
}
