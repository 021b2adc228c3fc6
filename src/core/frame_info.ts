import { originalFrame } from "../captures/original_frame.ts";
import { sourceLine } from "../stacks/source_lines.ts";
import type { StackFrame } from "../stacks/stack.ts";
import { maskedText } from "./state.ts";

/** A place in the running program. */
export interface FrameInfo {
  /** The module's absolute path, or its URL if it is no file. */
  file: string;
  /** From 1; 0 where the runtime does not tell. */
  line: number;
  /** From 1; 0 where the runtime does not tell. */
  column: number;
  /** The function's name, `<anonymous>` or `<module>`. */
  function: string;
  /** The line's text with secrets masked, or `null` where the file cannot be read. */
  context: string | null;
}

const UNKNOWN: StackFrame = { file: "<unknown>", line: 0, column: 0, function: "<anonymous>" };

/** A frame as the user wrote it, with its source line. */
export function frameInfo(running: StackFrame = UNKNOWN): FrameInfo {
  const frame = originalFrame(running);
  const source = sourceLine(frame.file, frame.line);
  return { ...frame, context: source === undefined ? null : maskedText(source) };
}
