/** One record of the JSON format. What is read is checked, as anything may have edited the file. */
import { levelNumber } from "../records/levels.ts";
import type { StoredRecord } from "./stored_record.ts";
import { parseTime } from "./time.ts";

const DEEPEST = 250;

type Check = (value: unknown, depth: number) => boolean;

const isText: Check = (value) => typeof value === "string";
const isCount: Check = (value) => Number.isSafeInteger(value) && Number(value) >= 0;
const isId: Check = (value) => typeof value === "string" && /^0x[\da-f]{8}$/.test(value);
const optional = (check: Check): Check => (value, depth) =>
  value === undefined || check(value, depth);
const listOf = (check: Check): Check => (value, depth) =>
  Array.isArray(value) && value.every((item) => check(item, depth));

function shape(members: () => Record<string, Check>): Check {
  let checks: [string, Check][] | undefined;
  return (value, depth) =>
    typeof value === "object" && value !== null && depth < DEEPEST &&
    (checks ??= Object.entries(members()))
      .every(([key, check]) => check((value as Record<string, unknown>)[key], depth + 1));
}

const isNode: Check = shape(() => ({
  name: isText,
  type: isText,
  text: optional(isText),
  warning: optional(isText),
  hexdump: optional(isText),
  omitted: optional(shape(() => ({ count: isCount, unit: isWord, limit: isWord }))),
  children: areNodes,
}));
const isWord: Check = (value) => typeof value === "string" && /^\w+$/.test(value);
const areNodes: Check = optional(listOf(isNode));
const areTexts: Check = optional(listOf(isText));
const isPlace: Check = shape(() => ({
  file: isText,
  line: isCount,
  function: isText,
  source: optional(isText),
  statement: optional(shape(() => ({ line: isCount, lines: listOf(isText) }))),
  mark: optional(isText),
  values: optional(listOf(shape(() => ({ expression: isText, value: isText })))),
  variables: areNodes,
  moreVariables: optional(isCount),
  folded: (value) => value === undefined,
}));
const isFold: Check = shape(() => ({
  folded: isCount,
  reason: (value) => value === "library" || value === "repeated" || value === "limit",
  packages: areTexts,
}));
const isRelated: Check = shape(() => ({
  relation: (value) => typeof value === "string" && /^[\w[\]]+$/.test(value),
  note: optional((value) => typeof value === "string" && /^[ -~]*$/.test(value)),
  error: optional(isReport),
}));
const isEvent: Check = shape(() => ({
  before: (value) => typeof value === "number",
  level: isText,
  name: isText,
  message: isText,
  context: optional(shape(() => ({}))),
}));
const isReport: Check = shape(() => ({
  type: isText,
  message: isText,
  frames: listOf((value, depth) => isPlace(value, depth) || isFold(value, depth)),
  fields: areNodes,
  related: optional(listOf(isRelated)),
  from: optional(isPlace),
  locals: areNodes,
  globals: areNodes,
  system: areNodes,
  modules: areTexts,
  warnings: areTexts,
  leftOut: optional(isText),
  hint: optional(isText),
  history: optional(listOf(isEvent)),
  earlierEvents: optional(isCount),
}));
const isRecord: Check = shape(() => ({
  time: isText,
  class: (value) => value === "L" || value === "E" || value === "C",
  id: isId,
  bug: optional(isId),
  name: isText,
  message: isText,
  pid: optional(isCount),
  repeats: optional(isCount),
  context: optional(shape(() => ({}))),
  value: optional(isNode),
  error: optional(isReport),
}));

/** The record that a line holds; `undefined` if it is damaged. */
export function parseJson(text: string): StoredRecord | undefined {
  try {
    const data = JSON.parse(text);
    const level = levelNumber(data.level);
    if (!isRecord(data, 0) || level === undefined) return undefined;
    const { name, message, value, error, context, repeats, pid } = data;
    const [time, id] = [parseTime(data.time), Number(data.id)];
    const bug = data.bug === undefined ? undefined : Number(data.bug);
    // deno-fmt-ignore
    return {
      time, class: data.class, id, level, name, message, value, error, context, site: undefined,
      bug, repeats, pid, text, format: "json",
    };
  } catch {
    return undefined;
  }
}
