/** The text log format, version 1. */
import { escapeText } from "../values/escape.ts";
import type { ValueNode } from "../values/value_node.ts";
import { valueBody, valueText } from "../values/value_text.ts";
import { type BlockStyle, exceptionText } from "./exception_text.ts";
import { contextJson } from "./json_format.ts";
import { levelName, LEVELS } from "./levels.ts";
import { formatId, type Palette, PLAIN, repeatsPrefix } from "./presentation.ts";
import type { LogRecord } from "./record.ts";
import type { ExceptionReport } from "./report.ts";
import { TIMESTAMPS, type TimestampStyle } from "./timestamp.ts";

/** How records are written as text. */
export interface TextStyle extends BlockStyle {
  timestamp: TimestampStyle;
}

/** Deeper than a record's values, which start at two spaces, so that a reader can tell them apart. */
const CONTINUATION = "    ";
const LABELS: Record<string, string | undefined> = { locals: "local", globals: "global" };

let lastName = "";
let lastBracketed = " [] ";

/** An event name in brackets, with a space on either side. */
function bracketed(name: string): string {
  if (name !== lastName) {
    // A bracket before a space or a line break would seem to end the name.
    const text = escapeText(name, CONTINUATION).replace(/\](?=[ \n])/g, "\\x5d");
    // Joined, which gives one piece where `+` would give three.
    lastBracketed = [" [", text, "] "].join("");
    lastName = name;
  }
  return lastBracketed;
}

function header(record: LogRecord, { timestamp, palette }: TextStyle): string {
  const start = `${TIMESTAMPS[timestamp](record.time)} ${record.class} ${formatId(record.id)}`;
  const name = bracketed(record.name).slice(1, -1);
  return palette === PLAIN ? `${start} ${name}` : `${palette.dim(start)} ${palette.name(name)}`;
}

/** The values that go with a message. */
export function groupText({ type, children = [] }: ValueNode): string {
  return children.map((node) => valueText(node, "  ", LABELS[type])).join("");
}

/** The level that a record has unless its line says otherwise. */
export function impliedLevel(recordClass: LogRecord["class"], message: string): number {
  if (recordClass !== "L") return recordClass === "C" ? LEVELS.CRITICAL : LEVELS.ERROR;
  return message.startsWith("WARNING: ") ? LEVELS.WARNING : LEVELS.DEBUG;
}

/** Whether what follows an event name is an inspection. A message never starts this way. */
export function looksLikeValue(text: string): boolean {
  return text.startsWith("(") && text.includes(") ->");
}

/** What would pass for a level tag or for the start of the fields. */
const IMITATION = /^<(?=[A-Z][A-Za-z\d ]*>)|(?<=^| )\|(?= \{")/g;

function messageText(record: LogRecord, message: string, palette: Palette): string {
  let text = escapeText(message, CONTINUATION);
  if (text.startsWith("<") || text.includes('| {"')) {
    text = text.replace(IMITATION, (mark) => mark === "<" ? "\\x3c" : "\\x7c");
  }
  if (looksLikeValue(text)) text = `\\x28${text.slice(1)}`;
  const { level, repeats } = record;
  if (level !== impliedLevel(record.class, message)) text = `<${levelName(level)}> ${text}`;
  if (repeats) text = repeatsPrefix(repeats) + text;
  if (palette === PLAIN || level < LEVELS.WARNING) return text;
  return level < LEVELS.ERROR ? palette.warning(text) : palette.error(text);
}

function contextText({ context }: LogRecord, { dim }: Palette): string {
  return context ? ` ${dim(`| ${contextJson(context)}`)}` : "";
}

function bugLine({ bug }: LogRecord, indent: string, { dim }: Palette): string {
  return bug === undefined ? "" : `${indent}${dim(`Bug: ${formatId(bug)}`)}\n`;
}

function blockText(record: LogRecord, error: ExceptionReport, style: TextStyle): string {
  const { palette } = style;
  const kind = record.class === "C" ? "CRITICAL ERROR" : "EXCEPTION";
  const own = messageText(record, record.message === error.message ? "" : record.message, palette);
  return `${palette.error(`-- START OF ${kind} (${record.class} ${formatId(record.id)}) --`)}\n` +
    `${header(record, style)}${own && " "}${own}${contextText(record, palette)}\n` +
    exceptionText(error, style) + bugLine(record, "", palette) +
    `${palette.error(`-- END OF ${kind} --`)}\n`;
}

/** Printable ASCII that needs no escape, and cannot pass for a tag, a value, fields or a warning. */
const ORDINARY = /^(?![<(]|WARNING: )[ -[\]-{}~]*$/;

function isOrdinary({ level, value, context, repeats, message }: LogRecord): boolean {
  return level === LEVELS.DEBUG && !value && !context && !repeats && ORDINARY.test(message);
}

/** A record as LF-terminated lines. */
export function formatText(record: LogRecord, style: TextStyle): string {
  const { message, value, error } = record;
  const { palette } = style;
  if (error) return blockText(record, error, style);
  if (palette === PLAIN && record.class === "L" && isOrdinary(record)) {
    const time = TIMESTAMPS[style.timestamp](record.time);
    return time + " L " + formatId(record.id) + bracketed(record.name) +
      message + "\n";
  }
  const fields = contextText(record, palette);
  if (value && message === "") {
    return `${header(record, style)}${fields} ${valueBody(value, "")}`;
  }
  const line = `${header(record, style)} ${messageText(record, message, palette)}${fields}\n`;
  // One space keeps it in the record, where readers take two for a value and four for the message.
  if (record.repeats) return line + bugLine(record, " ", palette);
  return value && !style.brief ? line + groupText(value) : line;
}
