/** One record of the text format. */
import { levelNumber } from "../records/levels.ts";
import { valueGroup } from "../records/record.ts";
import { impliedLevel, looksLikeValue } from "../records/text_format.ts";
import { unescapeText } from "../values/escape.ts";
import { Lines } from "./lines.ts";
import { parseBlock } from "./parse_block.ts";
import { parseBody, parseValues } from "./parse_values.ts";
import { HEADER } from "./splitter.ts";
import type { StoredRecord } from "./stored_record.ts";
import { parseTime } from "./time.ts";

const FIELDS = ' | {"';
const BUG = /\n(?:Bug: (0x[\da-f]{8})\s*\n-- END .*| Bug: (0x[\da-f]{8}))$/;
const GROUPS = [["locals", "local: "], ["globals", "global: "]] as const;

/** Where the JSON object that starts at `from` ends. */
function endOfObject(text: string, from: number): number {
  let depth = 0;
  for (let at = from, quoted = false; at < text.length; at++) {
    const character = text[at];
    if (quoted && character === "\\") at++;
    else if (character === '"') quoted = !quoted;
    else if (!quoted && character === "{") depth++;
    else if (!quoted && character === "}" && --depth === 0) return at + 1;
  }
  return text.length;
}

/** Takes the fields out of what follows the event name. */
function takeFields(record: StoredRecord, rest: string): string {
  const at = looksLikeValue(rest.slice(1)) ? -1 : rest.indexOf(FIELDS);
  if (at < 0) return rest;
  const end = endOfObject(rest, at);
  try {
    record.context = JSON.parse(rest.slice(at + " | ".length, end));
  } catch {
    return rest;
  }
  return rest.slice(0, at) + rest.slice(end);
}

function readMessage(record: StoredRecord, text: string): void {
  const tag = /^<([A-Z][A-Za-z\d ]*)>(?: |$)/.exec(text);
  const level = levelNumber(tag?.[1]);
  record.message = unescapeText(level === undefined ? text : text.slice(tag![0].length));
  record.level = level ?? impliedLevel(record.class, record.message);
}

function readGroup(record: StoredRecord, lines: Lines): void {
  const [kind, label] = GROUPS.find(([name]) => record.message.trimEnd() === `${name}():`) ??
    ["values", ""];
  const children = parseValues(lines, "  ", label);
  if (children.length > 0) record.value = valueGroup(kind, children);
}

/** The bug that ends a block or a count of repeats. */
export function bugIn(text: string): number | undefined {
  const found = BUG.exec(text.trimEnd().slice(-200));
  return found ? Number(found[1] ?? found[2]) : undefined;
}

/** The record that `text` holds; `undefined` if it has no header. */
export function parseText(text: string): StoredRecord | undefined {
  const lines = new Lines(text);
  const isBlock = lines.after("-- START OF ") !== undefined;
  const first = lines.joined("");
  HEADER.lastIndex = 0;
  const [start, time, recordClass, id] = HEADER.exec(first) ?? [];
  if (start === undefined) return undefined;
  const nameEnd = `${first} `.indexOf("] ", start.length);
  if (nameEnd < 0) return undefined;
  const record: StoredRecord = {
    time: parseTime(time),
    class: recordClass as StoredRecord["class"],
    id: parseInt(id, 16),
    bug: recordClass === "L" ? undefined : bugIn(text),
    level: 0,
    name: unescapeText(first.slice(start.length, nameEnd)),
    message: "",
    value: undefined,
    error: undefined,
    context: undefined,
    site: undefined,
    repeats: undefined,
    pid: undefined,
    text,
    format: "text",
  };
  let rest = takeFields(record, first.slice(nameEnd + 1)).slice(1);
  if (!isBlock && record.class !== "L") {
    const [folded, count] = /^REPEATED (\d+) times?: /.exec(rest) ?? [];
    // The header of a block whose start was cut off.
    if (folded === undefined) return undefined;
    [record.repeats, rest] = [Number(count), rest.slice(folded.length)];
  }
  const isInspection = record.class === "L" && looksLikeValue(rest);
  readMessage(record, isInspection ? "" : rest);
  if (isInspection) record.value = parseBody(record.name || "value", rest, lines, "");
  else if (isBlock) record.error = parseBlock(lines);
  else readGroup(record, lines);
  record.message ||= record.error?.message ?? "";
  return record;
}
