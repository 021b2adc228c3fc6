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

const PID = flat(`","pid":${pid}`);

/**
 * What may stand before a member: nothing, a value, a string that lacks its closing quote, or the
 * message of a record of this process.
 */
const LEADS = ["{", ",", '",', `${PID},"context":{`];
const [AT_START, AFTER_VALUE, IN_STRING, IN_MESSAGE] = [0, 1, 2, 3];
/** What closes the members after each lead, alone and at the end of a record. */
const ENDS = ["{}", "}", '"}', `${LEADS[IN_MESSAGE]}}`];
const LINE_ENDS = ENDS.map((end) => flat(`${end}}\n`));
/** As much of a value as is known from its kind. */
const STARTS = ["", '"', "true", "false"];
const [OTHER, STRING, TRUE, FALSE] = [0, 1, 2, 3];
const joints = new Map<string, string[]>();

/** All that lies between two values, as `","name":`, made once: each piece of a text has a cost. */
function joint(lead: number, name: string, start: number): string {
  let known = joints.get(name);
  if (known === undefined) {
    if (joints.size >= MAX_REMEMBERED) joints.clear();
    joints.set(name, known = new Array(LEADS.length * STARTS.length).fill(""));
  }
  return known[lead * STARTS.length + start] ||= flat(
    `${LEADS[lead]}"${escaped(name)}":${STARTS[start]}`,
  );
}

/** For a few short fields, this is faster than JSON.stringify and a scan of its result. */
function withMembers(
  text: string,
  lead: number,
  context: Record<string, unknown>,
  ends: readonly string[],
): string {
  for (const name in context) {
    if (!Object.prototype.hasOwnProperty.call(context, name)) continue;
    const value = context[name];
    if (typeof value === "string") text = text + joint(lead, name, STRING) + escaped(value);
    else if (typeof value === "boolean") text += joint(lead, name, value ? TRUE : FALSE);
    else {
      text += joint(lead, name, OTHER);
      text += Number.isFinite(value) ? value : toJson(value ?? null);
    }
    lead = typeof value === "string" ? IN_STRING : AFTER_VALUE;
  }
  return text + ends[lead];
}

/** A record's fields as JSON that is safe on a terminal. */
export function contextJson(context: Record<string, unknown>): string {
  return withMembers("", AT_START, context, ENDS);
}

const opening = (recordClass: string): Stamper =>
  stamper("iso", '{"v":1,"time":"', `","class":"${recordClass}","id":"`);
const OPENINGS = { L: opening("L"), E: opening("E"), C: opening("C") };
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
  const isUsual = writer === pid && record.bug === undefined && !record.repeats && !record.value &&
    !record.error;
  if (isUsual && record.context) return withMembers(line, IN_MESSAGE, record.context, LINE_ENDS);
  line += writer === pid ? PID : `","pid":${writer}`;
  if (record.bug !== undefined) line += `,"bug":"${formatId(record.bug)}"`;
  if (record.context) line += ',"context":' + contextJson(record.context);
  if (record.repeats) line += `,"repeats":${record.repeats}`;
  if (record.value) line += `,"value":${toJson(record.value)}`;
  if (record.error) line += `,"error":${toJson(record.error)}`;
  return line + "}\n";
}
