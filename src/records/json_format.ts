/** The JSON log format, version 1. */
import { pid } from "../runtime/platform.ts";
import { built, LONGEST_COPIED, utf8, type Utf8Buffer } from "../values/utf8_buffer.ts";
import { levelName } from "./levels.ts";
import { addIdDigits, formatId } from "./presentation.ts";
import type { LogRecord } from "./record.ts";
import { remembering, rememberingSources } from "./remembering.ts";
import { type Stamper, stamper } from "./timestamp.ts";

const NEEDS_ESCAPE = /[^ !#-[\]-~]/;

// JSON allows these raw, but a terminal or a line splitter acts on them.
const UNSAFE = /[\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/;
const [QUOTE, BACKSLASH, COMMA, OPEN, CLOSE, LF] = [0x22, 0x5c, 0x2c, 0x7b, 0x7d, 0x0a];

/** Any plain data as JSON that is safe on a terminal. */
export function toJson(data: unknown): string {
  const json = JSON.stringify(data);
  // A test costs far less than a replacement that finds nothing.
  if (!UNSAFE.test(json)) return json;
  return json.replace(
    new RegExp(UNSAFE, "g"),
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** What stands between a string's quotes. */
function escaped(text: string): string {
  return NEEDS_ESCAPE.test(text) ? toJson(text).slice(1, -1) : text;
}

/** Spares a short text three calls into the engine, if it has only quotes and the usual scripts. */
function addIfUsual(out: Utf8Buffer, text: string): boolean {
  if (text.length > LONGEST_COPIED) return false;
  const start = out.extend(3 * text.length);
  const { bytes } = out;
  let end = start;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 0x20 && code < 0x7f) {
      if (code === QUOTE || code === BACKSLASH) bytes[end++] = BACKSLASH;
      bytes[end++] = code;
    } else if (code < 0xa0 || (code >= 0x2028 && code <= 0x2069) || code >= 0xd800) {
      out.length = start;
      return false;
    } else {
      if (code >= 0x800) bytes[end++] = 0xe0 | code >> 12;
      bytes[end++] = code >= 0x800 ? 0x80 | (code >> 6) & 0x3f : 0xc0 | code >> 6;
      bytes[end++] = 0x80 | code & 0x3f;
    }
  }
  out.length = end;
  return true;
}

function addEscaped(out: Utf8Buffer, text: string): void {
  if (!out.addIfPlain(text, QUOTE) && !addIfUsual(out, text)) out.addText(escaped(text));
}

function addDigits(out: Utf8Buffer, whole: number): void {
  let count = 1;
  for (let power = 10; power <= whole; power *= 10) count++;
  const start = out.extend(count);
  const { bytes } = out;
  for (let rest = whole; count > 0; rest = (rest / 10) | 0) {
    bytes[start + --count] = 0x30 + rest % 10;
  }
}

function addValue(out: Utf8Buffer, value: unknown): void {
  if (typeof value === "string") {
    out.addByte(QUOTE);
    addEscaped(out, value);
    out.addByte(QUOTE);
  } else if (typeof value === "boolean") out.addIfPlain(value ? "true" : "false");
  else if (typeof value !== "number" || !Number.isFinite(value)) out.addText(toJson(value ?? null));
  else if (value >= 0 && value < 1e9 && (value | 0) === value) addDigits(out, value | 0);
  else out.addIfPlain("" + value);
}

const keyBytes = remembering((name) => `,"${escaped(name)}":`);

/** Adds a record's fields as JSON that is safe on a terminal. */
export function addContext(out: Utf8Buffer, context: Record<string, unknown>): void {
  const start = out.length;
  for (const name in context) {
    if (!Object.prototype.hasOwnProperty.call(context, name)) continue;
    out.addBytes(keyBytes(name));
    addValue(out, context[name]);
  }
  if (out.length === start) out.addByte(COMMA);
  // In place of the first comma.
  out.bytes[start] = OPEN;
  out.addByte(CLOSE);
}

/** A record's fields as JSON that is safe on a terminal. */
export function contextJson(context: Record<string, unknown>): string {
  return built((out) => addContext(out, context));
}

const opening = (recordClass: string): Stamper =>
  stamper("iso", '{"v":1,"time":"', `","class":"${recordClass}","id":"0x`);
const OPENINGS = { L: opening("L"), E: opening("E"), C: opening("C") };

/** From the end of the ID to the start of the message. */
const sourceBytes = rememberingSources((level, name) =>
  `","level":"${levelName(level)}","name":"${escaped(name)}","message":"`
);

/** From the end of the message to the fields, in the usual record. */
let beforeContext: Uint8Array | undefined;

/** Adds a record as one LF-terminated line. `writer` is the ID of the process that made it. */
export function addJson(out: Utf8Buffer, record: LogRecord, writer: number | null = pid): 1 {
  const { bug, context } = record;
  OPENINGS[record.class](out, record.time);
  addIdDigits(out, record.id);
  out.addBytes(sourceBytes(record.level, record.name));
  addEscaped(out, record.message);
  if (context && writer === pid && bug === undefined) {
    out.addBytes(beforeContext ??= utf8(`","pid":${pid},"context":`));
  } else {
    out.addIfPlain('","pid":');
    addValue(out, writer);
    if (bug !== undefined) out.addText(`,"bug":"${formatId(bug)}"`);
    if (context) out.addText(',"context":');
  }
  if (context) addContext(out, context);
  if (record.repeats) out.addText(`,"repeats":${record.repeats}`);
  if (record.value) out.addText(`,"value":${toJson(record.value)}`);
  if (record.error) out.addText(`,"error":${toJson(record.error)}`);
  out.addByte(CLOSE);
  out.addByte(LF);
  return 1;
}

/** The line of {@link addJson} as a string. */
export function formatJson(record: LogRecord, writer: number | null = pid): string {
  return built((out) => addJson(out, record, writer));
}
