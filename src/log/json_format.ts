/** The JSON log format, version 1. */
import { pid } from "../runtime/platform.ts";
import { levelName } from "./levels.ts";
import { formatId } from "./presentation.ts";
import type { LogRecord } from "./record.ts";
import { TIMESTAMPS } from "./timestamp.ts";

const NEEDS_ESCAPE = /[^ !#-[\]-~]/;

// JSON allows these raw, but a terminal or a line splitter acts on them.
const UNSAFE = /[\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

function json(data: unknown): string {
  return JSON.stringify(data).replace(
    UNSAFE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function quoted(text: string): string {
  return NEEDS_ESCAPE.test(text) ? json(text) : `"${text}"`;
}

/** A record's fields as JSON that is safe on a terminal. */
export function contextJson(context: Record<string, unknown>): string {
  // For a few short fields, this is faster than JSON.stringify and a scan of its result.
  let text = "";
  for (const name in context) {
    const value = context[name];
    const member = typeof value === "string"
      ? quoted(value)
      : Number.isFinite(value)
      ? value
      : json(value ?? null);
    text += `${text === "" ? "{" : ","}${quoted(name)}:${member}`;
  }
  return text === "" ? "{}" : `${text}}`;
}

/** A record as one LF-terminated line. */
export function formatJson(record: LogRecord): string {
  let line = `{"v":1,"time":"${TIMESTAMPS.iso(record.time)}","class":"${record.class}",` +
    `"id":"${formatId(record.id)}","level":"${levelName(record.level)}",` +
    `"name":${quoted(record.name)},"message":${quoted(record.message)},"pid":${pid}`;
  if (record.context) line += `,"context":${contextJson(record.context)}`;
  if (record.value) line += `,"value":${json(record.value)}`;
  if (record.error) line += `,"error":${json(record.error)}`;
  return `${line}}\n`;
}
