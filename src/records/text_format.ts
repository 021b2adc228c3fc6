/** The text log format, version 1. */
import { countLines } from "../files/count_lines.ts";
import { escapeText } from "../values/escape.ts";
import { built, type Utf8Buffer } from "../values/utf8_buffer.ts";
import type { ValueNode } from "../values/value_node.ts";
import { valueBody, valueText } from "../values/value_text.ts";
import { type BlockStyle, exceptionText } from "./exception_text.ts";
import { addContext, contextJson } from "./json_format.ts";
import { levelName, LEVELS } from "./levels.ts";
import { addIdDigits, formatId, type Palette, PLAIN, repeatsPrefix } from "./presentation.ts";
import type { LogRecord } from "./record.ts";
import { remembering } from "./remembering.ts";
import type { ExceptionReport } from "./report.ts";
import { stamper, TIMESTAMPS, type TimestampStyle } from "./timestamp.ts";

/** How records are written as text. */
export interface TextStyle extends BlockStyle {
  timestamp: TimestampStyle;
}

/** Deeper than a record's values, which start at two spaces, so that a reader can tell them apart. */
const CONTINUATION = "    ";
const LABELS: Record<string, string | undefined> = { locals: "local", globals: "global" };

const [LF, PAREN, LESS, BAR] = [0x0a, 0x28, 0x3c, 0x7c];

/** An event name in brackets. */
function bracketed(name: string): string {
  // A bracket before a space or a line break would seem to end the name.
  return `[${escapeText(name, CONTINUATION).replace(/\](?=[ \n])/g, "\\x5d")}]`;
}

function header(record: LogRecord, { timestamp, palette }: TextStyle): string {
  const start = `${TIMESTAMPS[timestamp](record.time)} ${record.class} ${formatId(record.id)}`;
  return `${palette.dim(start)} ${palette.name(bracketed(record.name))}`;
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

function isUsual(record: LogRecord, { palette }: TextStyle): boolean {
  return palette === PLAIN && record.class === "L" && !record.value && !record.error &&
    !record.repeats;
}

const OPENINGS = { classic: stamper("classic", "", " L 0x"), iso: stamper("iso", "", " L 0x") };
const nameBytes = remembering((name) => ` ${bracketed(name)} `);
const tagBytes = remembering((level) => `<${level}> `);

/** Adds a message that cannot pass for a tag, a value or fields, and needs no escape. */
function addIfOrdinary(out: Utf8Buffer, { level, message }: LogRecord): boolean {
  const first = message === "" ? 0 : message.charCodeAt(0);
  if (first === LESS || first === PAREN) return false;
  const start = out.length;
  if (level !== impliedLevel("L", message)) out.addBytes(tagBytes(levelName(level)));
  if (out.addIfPlain(message, BAR)) return true;
  out.length = start;
  return false;
}

/** Adds what {@link formatText} gives, and returns how many lines that is. */
export function addRecordText(out: Utf8Buffer, record: LogRecord, style: TextStyle): number {
  if (!isUsual(record, style)) return addLines(out, formatText(record, style));
  OPENINGS[style.timestamp](out, record.time);
  addIdDigits(out, record.id);
  out.addBytes(nameBytes(record.name));
  let lines = 1 + countLines(record.name);
  if (!addIfOrdinary(out, record)) {
    lines += addLines(out, messageText(record, record.message, PLAIN));
  }
  if (record.context) {
    out.addIfPlain(" | ");
    addContext(out, record.context);
  }
  out.addByte(LF);
  return lines;
}

/** Adds a text, and returns how many lines end in it. */
function addLines(out: Utf8Buffer, text: string): number {
  out.addText(text);
  return countLines(text);
}

/** A record as LF-terminated lines. */
export function formatText(record: LogRecord, style: TextStyle): string {
  if (isUsual(record, style)) return built((out) => addRecordText(out, record, style));
  const { message, value, error } = record;
  const { palette } = style;
  if (error) return blockText(record, error, style);
  const fields = contextText(record, palette);
  if (value && message === "") {
    return `${header(record, style)}${fields} ${valueBody(value, "")}`;
  }
  const line = `${header(record, style)} ${messageText(record, message, palette)}${fields}\n`;
  // One space keeps it in the record, where readers take two for a value and four for the message.
  if (record.repeats) return line + bugLine(record, " ", palette);
  return value && !style.brief ? line + groupText(value) : line;
}
