/** Stacks and exceptions as data and as text. */
import { snapshotFor } from "../blocks/extra_masks.ts";
import { ReportBuilder } from "../blocks/report_builder.ts";
import { type FrameInfo, frameInfo } from "../core/frame_info.ts";
import { logging } from "../core/messages.ts";
import { config, emit, newSnapshot } from "../core/state.ts";
import { errorText, framesText } from "../records/exception_text.ts";
import { safely } from "../records/failures.ts";
import { LEVELS } from "../records/levels.ts";
import { PLAIN } from "../records/presentation.ts";
import { newRecord } from "../records/record.ts";
import { callStack } from "../stacks/call_site.ts";
import { originOf } from "../stacks/frame_origin.ts";
import { type StackFrame, stackOf } from "../stacks/stack.ts";

const DEEPEST = 1000;
const STYLE = { palette: PLAIN, brief: false };

function stackText(caller: string, stack: StackFrame[]): string {
  return safely(caller, () => {
    const builder = new ReportBuilder(newSnapshot(caller), false);
    const frames = builder.frames(stack);
    builder.finish();
    return framesText(frames, "", STYLE);
  }) ?? "";
}

/**
 * The traceback of anything that was thrown, with its causes and any captured variables, as a block
 * in the log has it.
 *
 * @example
 * ```ts
 * import { formatException } from "@x/debug";
 *
 * console.log(formatException(new RangeError("too far")));
 * ```
 */
export function formatException(error: unknown): string {
  return safely("formatException", () => {
    const builder = new ReportBuilder(snapshotFor(error, "formatException"), true);
    const report = builder.error(error);
    builder.finish();
    return errorText(report, "", STYLE);
  }) ?? "";
}

/** The frames of an error, or without one of the running code. As in Python, the innermost is last. */
export function extractStack(error?: unknown): FrameInfo[] {
  const stack = error === undefined ? callStack(extractStack, DEEPEST) : stackOf(error);
  return stack.filter((frame) => originOf(frame) !== "self").reverse()
    .map((frame) => frameInfo(frame));
}

/** The running code's stack as a traceback shows it, with the caller last. */
export function formatStack(): string {
  return stackText("formatStack", callStack(formatStack, DEEPEST));
}

/** Logs the running code's stack. */
export function printStack(): void {
  if (!config.ENABLED) return;
  const text = stackText("printStack", callStack(printStack, DEEPEST)).trimEnd();
  logging("printStack", () => {
    emit(newRecord(LEVELS.DEBUG, "printStack", `Stack (most recent call last):\n${text}`));
  });
}
