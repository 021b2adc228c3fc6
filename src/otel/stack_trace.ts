import { counted } from "../records/presentation.ts";
import type { ErrorReport, FoldedFrames, ReportFrame } from "../records/report.ts";
import { escapeText } from "../values/escape.ts";

function frameLine(frame: ReportFrame | FoldedFrames): string {
  if (!("folded" in frame)) {
    return `at ${frame.function} (${frame.file}:${frame.line}:${frame.column})`;
  }
  const kind = frame.reason === "limit" ? "more" : frame.reason;
  return `... ${counted(frame.folded, `${kind} frame`)}`;
}

/**
 * An error in the form of `error.stack`, which back ends parse. It is made from the report, because
 * the real stack repeats the message with its secrets.
 */
export function stackTrace(error: ErrorReport, indent: string = ""): string {
  const { type, message, frames, related = [] } = error;
  const deeper = `${indent}      `;
  let text = escapeText(message === "" ? type : `${type}: ${message}`, deeper);
  for (const frame of [...frames].reverse()) {
    text += `\n${indent}    ${escapeText(frameLine(frame), deeper)}`;
  }
  for (const { relation, error: held, note } of related) {
    text += `\n${indent}  [${relation}]: ${held ? stackTrace(held, `${indent}  `) : note}`;
  }
  return text;
}
