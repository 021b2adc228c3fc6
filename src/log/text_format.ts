/** The text log format, version 1. */
import { escapeText } from "../values/escape.ts";
import type { ValueNode } from "../values/value_node.ts";
import { valueBody, valueText } from "../values/value_text.ts";
import { type BlockStyle, exceptionText } from "./exception_text.ts";
import { LEVELS } from "./levels.ts";
import { formatId, PLAIN } from "./presentation.ts";
import type { LogRecord } from "./record.ts";
import { TIMESTAMPS, type TimestampStyle } from "./timestamp.ts";

/** How records are written as text. */
export interface TextStyle extends BlockStyle {
  timestamp: TimestampStyle;
}

/** Deeper than a record's values, which start at two spaces, so that a reader can tell them apart. */
const CONTINUATION = "    ";
const LABELS: Record<string, string | undefined> = { locals: "local", globals: "global" };

let lastName = "";
let lastBracketed = "[]";

function bracketed(name: string): string {
  if (name !== lastName) {
    // A bracket before a space or a line break would seem to end the name.
    lastBracketed = `[${escapeText(name, CONTINUATION).replace(/\](?=[ \n])/g, "\\x5d")}]`;
    lastName = name;
  }
  return lastBracketed;
}

function header(record: LogRecord, { timestamp, palette }: TextStyle): string {
  const start = `${TIMESTAMPS[timestamp](record.time)} ${record.class} ${formatId(record.id)}`;
  return palette === PLAIN
    ? `${start} ${bracketed(record.name)}`
    : `${palette.dim(start)} ${palette.name(bracketed(record.name))}`;
}

function groupText({ type, children = [] }: ValueNode): string {
  return children.map((node) => valueText(node, "  ", LABELS[type])).join("");
}

/** A record as LF-terminated lines. */
export function formatText(record: LogRecord, style: TextStyle): string {
  const { message, value, error } = record;
  const { palette } = style;
  if (error) {
    const kind = record.class === "C" ? "CRITICAL ERROR" : "EXCEPTION";
    return `${palette.error(`-- START OF ${kind} (${record.class} ${formatId(record.id)}) --`)}\n` +
      `${header(record, style)}\n${exceptionText(error, style)}` +
      `${palette.error(`-- END OF ${kind} --`)}\n`;
  }
  if (value && message === "") return `${header(record, style)} ${valueBody(value, "")}`;
  const text = escapeText(message, CONTINUATION);
  const line = `${header(record, style)} ${
    record.level >= LEVELS.WARNING ? palette.warning(text) : text
  }\n`;
  return value && !style.brief ? line + groupText(value) : line;
}
