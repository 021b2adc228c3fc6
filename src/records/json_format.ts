/** The JSON log format, version 1. */
import { pid } from "../runtime/platform.ts";
import { flat } from "./flat.ts";
import { levelName } from "./levels.ts";
import { formatId } from "./presentation.ts";
import type { LogRecord } from "./record.ts";
import { type Stamper, stamper } from "./timestamp.ts";

const NEEDS_ESCAPE = /[^ !#-[\]-~]/;

// JSON allows these raw, but a terminal or a line splitter acts on them.
const UNSAFE = /[\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/;
const EACH_UNSAFE = new RegExp(UNSAFE, "g");

/** Any plain data as JSON that is safe on a terminal. */
export function toJson(data: unknown): string {
  const json = JSON.stringify(data);
  // A test costs far less than a replacement that finds nothing.
  if (!UNSAFE.test(json)) return json;
  return json.replace(
    EACH_UNSAFE,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** What stands between a string's quotes. */
function escaped(text: string): string {
  return NEEDS_ESCAPE.test(text) ? toJson(text).slice(1, -1) : text;
}

const MAX_REMEMBERED = 1000;

/** What may stand before a member: nothing, a value, or a string that lacks its closing quote. */
const LEADS = ["{", ",", '",'];
const ENDS = ["{}", "}", '"}'];
const [AT_START, AFTER_VALUE, IN_STRING] = [0, 1, 2];
const joints = new Map<string, string[]>();

/** All that lies between two values, as `","name":`, made once: each piece of a text has a cost. */
function joint(lead: number, name: string, opensString: boolean): string {
  let known = joints.get(name);
  if (known === undefined) {
    if (joints.size >= MAX_REMEMBERED) joints.clear();
    joints.set(name, known = ["", "", "", "", "", ""]);
  }
  return known[opensString ? lead + LEADS.length : lead] ||= flat(
    `${LEADS[lead]}"${escaped(name)}":${opensString ? '"' : ""}`,
  );
}

/** A record's fields as JSON that is safe on a terminal. */
export function contextJson(context: Record<string, unknown>): string {
  // For a few short fields, this is faster than JSON.stringify and a scan of its result.
  let text = "";
  let lead = AT_START;
  for (const name in context) {
    if (!Object.prototype.hasOwnProperty.call(context, name)) continue;
    const value = context[name];
    const isString = typeof value === "string";
    text += joint(lead, name, isString);
    if (isString) text += escaped(value);
    else if (typeof value === "boolean") text += value ? "true" : "false";
    else text += Number.isFinite(value) ? value : toJson(value ?? null);
    lead = isString ? IN_STRING : AFTER_VALUE;
  }
  return text + ENDS[lead];
}

const opening = (recordClass: string): Stamper =>
  stamper("iso", '{"v":1,"time":"', `","class":"${recordClass}","id":"`);
const OPENINGS = { L: opening("L"), E: opening("E"), C: opening("C") };
const PID = flat(`","pid":${pid}`);
const sources: Map<string, string>[] = [];

/** From the end of the ID to the start of the message, made once for each level and name. */
function source({ level, name }: LogRecord): string {
  const known = level <= 50 ? sources[level] ??= new Map() : new Map<string, string>();
  let text = known.get(name);
  if (text === undefined) {
    if (known.size >= MAX_REMEMBERED) known.clear();
    known.set(
      name,
      text = flat(`","level":"${levelName(level)}","name":"${escaped(name)}","message":"`),
    );
  }
  return text;
}

/** A record as one LF-terminated line. `writer` is the ID of the process that made it. */
export function formatJson(record: LogRecord, writer: number | null = pid): string {
  let line = OPENINGS[record.class](record.time) +
    formatId(record.id) + source(record) + escaped(record.message);
  line += writer === pid ? PID : `","pid":${writer}`;
  if (record.bug !== undefined) line += `,"bug":"${formatId(record.bug)}"`;
  if (record.context) line += ',"context":' + contextJson(record.context);
  if (record.repeats) line += `,"repeats":${record.repeats}`;
  if (record.value) line += `,"value":${toJson(record.value)}`;
  if (record.error) line += `,"error":${toJson(record.error)}`;
  return line + "}\n";
}
