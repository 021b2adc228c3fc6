/** The JSON log format, version 1. */
import { pid } from "../runtime/platform.ts";
import { flat } from "./flat.ts";
import { levelName } from "./levels.ts";
import { formatId } from "./presentation.ts";
import type { LogRecord } from "./record.ts";
import { TIMESTAMPS } from "./timestamp.ts";

const NEEDS_ESCAPE = /[^ !#-[\]-~]/;

// JSON allows these raw, but a terminal or a line splitter acts on them.
const UNSAFE = /[\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

/** Any plain data as JSON that is safe on a terminal. */
export function toJson(data: unknown): string {
  return JSON.stringify(data).replace(
    UNSAFE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function quoted(text: string): string {
  return NEEDS_ESCAPE.test(text) ? toJson(text) : `"${text}"`;
}

const MAX_REMEMBERED = 1000;
const memberStarts = new Map<string, string>();

/** `,"name":`, made once for each name. */
function memberStart(name: string): string {
  let start = memberStarts.get(name);
  if (start === undefined) {
    if (memberStarts.size >= MAX_REMEMBERED) memberStarts.clear();
    memberStarts.set(name, start = flat(`,${quoted(name)}:`));
  }
  return start;
}

/** A record's fields as JSON that is safe on a terminal. */
export function contextJson(context: Record<string, unknown>): string {
  // For a few short fields, this is faster than JSON.stringify and a scan of its result.
  let text = "";
  for (const name of Object.keys(context)) {
    const value = context[name];
    text += text === "" ? "{" + memberStart(name).slice(1) : memberStart(name);
    if (typeof value === "string") text += quoted(value);
    else if (typeof value === "boolean" || Number.isFinite(value)) text += value;
    else text += toJson(value ?? null);
  }
  return text === "" ? "{}" : text + "}";
}

const CLASSES = { L: '","class":"L","id":"', E: '","class":"E","id":"', C: '","class":"C","id":"' };
const PID = flat(`,"pid":${pid}`);
const sources: Map<string, string>[] = [];

/** From the end of the ID to the start of the message, made once for each level and name. */
function source({ level, name }: LogRecord): string {
  const known = level <= 50 ? sources[level] ??= new Map() : new Map<string, string>();
  let text = known.get(name);
  if (text === undefined) {
    if (known.size >= MAX_REMEMBERED) known.clear();
    known.set(
      name,
      text = flat(`","level":"${levelName(level)}","name":${quoted(name)},"message":`),
    );
  }
  return text;
}

/** A record as one LF-terminated line. `writer` is the ID of the process that made it. */
export function formatJson(record: LogRecord, writer: number | null = pid): string {
  let line = '{"v":1,"time":"' + TIMESTAMPS.iso(record.time) + CLASSES[record.class] +
    formatId(record.id) + source(record) + quoted(record.message);
  line += writer === pid ? PID : `,"pid":${writer}`;
  if (record.context) line += ',"context":' + contextJson(record.context);
  if (record.repeats) line += `,"repeats":${record.repeats}`;
  if (record.value) line += `,"value":${toJson(record.value)}`;
  if (record.error) line += `,"error":${toJson(record.error)}`;
  return line + "}\n";
}
