/** The inside of an exception block, as text. */
import { escapeText } from "../values/escape.ts";
import type { ValueNode } from "../values/value_node.ts";
import { valueText } from "../values/value_text.ts";
import { contextJson } from "./json_format.ts";
import { counted, formatDuration, type Palette } from "./presentation.ts";
import type {
  ErrorReport,
  ExceptionReport,
  FoldedFrames,
  HistoryEvent,
  ReportFrame,
} from "./report.ts";

/** How much of a block to write, and in which colours. */
export interface BlockStyle {
  palette: Palette;
  /** Leaves out variables and the other sections of values. */
  brief: boolean;
}

const FOLDS: Record<FoldedFrames["reason"], (fold: FoldedFrames) => string> = {
  library: ({ folded, packages = [] }) =>
    `${counted(folded, "library frame")}: ${packages.join(", ")}`,
  repeated: ({ folded }) => `${counted(folded, "repeated frame")}`,
  limit: ({ folded }) => `${counted(folded, "frame")} left out`,
};

/** Text that must stay on its line. */
function inline(text: string): string {
  return escapeText(text, "").replaceAll("\n", "\\x0a");
}

function valuesText(nodes: readonly ValueNode[] = [], indent: string, label?: string): string {
  return nodes.map((node) => valueText(node, indent, label)).join("");
}

/** A frame's line with its mark. A statement of several lines has a margin, with `>` on that line. */
function sourceText(frame: ReportFrame, indent: string, palette: Palette): string {
  const { source, statement, mark } = frame;
  const under = (line: string): string =>
    mark ? `${indent}    ${/^ */.exec(line)![0]}${palette.error(inline(mark))}\n` : "";
  if (!statement) return source === undefined ? "" : `${indent}    ${inline(source)}\n${under("")}`;
  return statement.lines.map((line, index) =>
    statement.line + index === frame.line
      ? `${indent}  > ${inline(line)}\n${under(line)}`
      : `${indent}  |${line && " "}${inline(line)}\n`
  ).join("");
}

function frameText(frame: ReportFrame | FoldedFrames, indent: string, style: BlockStyle): string {
  const { dim, name } = style.palette;
  if ("folded" in frame) return `${indent}  ${dim(`[${inline(FOLDS[frame.reason](frame))}]`)}\n`;
  let text = `${indent}  File "${name(inline(frame.file))}", line ${frame.line}, ` +
    `in ${inline(frame.function)}\n`;
  text += sourceText(frame, indent, style.palette);
  if (style.brief) return text;
  const inner = `${indent}      `;
  for (const { expression, value } of frame.values ?? []) {
    text += `${inner}value: ${inline(expression).replace(/(?<= )-(?=> )/g, "\\x2d")} -> ${
      inline(value)
    }\n`;
  }
  text += valuesText(frame.variables, inner, "local");
  const more = frame.moreVariables;
  return more ? `${text}${inner}${dim(`[${counted(more, "more variable")}]`)}\n` : text;
}

/** The entries of a traceback. */
export function framesText(
  frames: ErrorReport["frames"],
  indent: string,
  style: BlockStyle,
): string {
  return frames.map((frame) => frameText(frame, indent, style)).join("");
}

function messageLine({ type, message }: ErrorReport, indent: string): string {
  // The type starts an unindented line, so it must not pass for a marker or a record's header.
  const safeType = inline(type).replace(
    /^[\t -#%-@[\]^`{-~]|:(?= )/g,
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
  return message === "" ? safeType : `${safeType}: ${escapeText(message, `${indent}    `)}`;
}

/** One error: its traceback, message and fields, then the errors that it holds. */
export function errorText(error: ErrorReport, indent: string, style: BlockStyle): string {
  let text = `${indent}Traceback (most recent call last):\n`;
  text += framesText(error.frames, indent, style);
  text += `${indent}${style.palette.error(messageLine(error, indent))}\n`;
  if (!style.brief) text += valuesText(error.fields, `${indent}  `);
  for (const { relation, error: held, note } of error.related ?? []) {
    text += held
      ? `${indent}  ${relation}:\n${errorText(held, `${indent}    `, style)}`
      : `${indent}  ${relation}: [${note}]\n`;
  }
  return text;
}

function eventText(
  { before, level, name, message, context }: HistoryEvent,
  { dim }: Palette,
): string {
  // Nothing in the name may pass for its end, and nothing in the message for the fields.
  const source = `<${inline(level)}> [${inline(name).replace(/\](?= )/g, "\\x5d")}]`;
  const said = inline(message).replace(/\|(?= \{")/g, "\\x7c");
  const fields = context ? ` ${dim(`| ${contextJson(context)}`)}` : "";
  return `  ${dim(`-${formatDuration(before)}`)} ${source} ${said}${fields}\n`;
}

function historyText({ history, earlierEvents }: ExceptionReport, palette: Palette): string {
  if (!history) return "";
  const earlier = earlierEvents ? `  [${counted(earlierEvents, "earlier event")}]\n` : "";
  return `history():\n${earlier}${history.map((event) => eventText(event, palette)).join("")}`;
}

/** Everything between a block's header and its closing marker. */
export function exceptionText(report: ExceptionReport, style: BlockStyle): string {
  const { from, locals, globals, modules, system, warnings = [] } = report;
  let text = errorText(report, "", style);
  if (from) text += `From: ${inline(from.file)} ${from.line} ${inline(from.function)}\n`;
  if (from?.source !== undefined) text += `Context: ${inline(from.source)}\n`;
  if (style.brief) return text;
  if (locals) text += `locals():\n${valuesText(locals, "  ", "local")}`;
  if (globals) text += `globals():\n${valuesText(globals, "  ", "global")}`;
  for (const warning of warnings) text += `  WARNING: ${inline(warning)}\n`;
  if (report.hint) text += `Hint: ${inline(report.hint)}\n`;
  if (modules) text += `modules():\n${modules.map((name) => `  ${inline(name)}\n`).join("")}`;
  if (system) text += `system():\n${valuesText(system, "  ")}`;
  if (report.leftOut) text += `Left out: ${inline(report.leftOut)}\n`;
  if (report.saved) text += `Saved: ${inline(report.saved)}\n`;
  return text + historyText(report, style.palette);
}
