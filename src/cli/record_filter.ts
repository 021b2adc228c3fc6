/** The flags that choose records. */
import type { StoredRecord } from "../reader/stored_record.ts";
import { passes } from "../records/handler.ts";
import { LEVEL, levelNumber } from "../records/levels.ts";
import { PLAIN } from "../records/presentation.ts";
import { type Arguments, type Flag, UsageError } from "./command.ts";
import { asText } from "./record_output.ts";

type Test = (record: StoredRecord) => boolean;

const SECONDS: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400 };

/** Microseconds since 1970, for an age such as `10m`, a time of today, or a date. */
function timeOf(flag: string, text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?)([smhd])$/.exec(text) ?? [];
  if (unit) return (Date.now() - Number(amount) * SECONDS[unit] * 1000) * 1000;
  // `Date` takes a bare date for UTC, and finds a date in almost any text.
  const written = /^\d\d?:\d\d/.test(text)
    ? `${new Date().toDateString()} ${text}`
    : text.replace(/^\d{4}-\d\d-\d\d$/, "$&T00:00").replace(/(:\d\d:\d\d):(\d{6})$/, "$1.$2");
  const time = /^\d{4}-\d\d-|^\d\d?[:/]/.test(text) ? Date.parse(written) : NaN;
  if (!Number.isNaN(time)) return time * 1000;
  throw new UsageError(`--${flag} must be like 10m, 2h, 13:42 or 2026-12-19T13:42, got ${text}`);
}

const FILTERS: Record<string, Flag & { test(values: string[], last: string): Test }> = {
  level: {
    short: "l",
    value: "<level>",
    help: "Only this level and above.",
    test(_, text): Test {
      const least = levelNumber(text);
      if (least === undefined) {
        throw new UsageError(`--level must be ${LEVEL.expected}, got ${text}`);
      }
      return ({ level }) => level >= least;
    },
  },
  name: {
    value: "<name>",
    help: "Only this event name or logger, and the loggers below it.",
    test: (names) => (record) => names.some((name) => passes([name], record)),
  },
  since: {
    value: "<time>",
    help: "Only from this time on: 10m, 2h, 13:42 or 2026-12-19T13:42.",
    test(_, text): Test {
      const from = timeOf("since", text);
      return ({ time }) => time >= from;
    },
  },
  until: {
    value: "<time>",
    help: "Only before this time.",
    test(_, text): Test {
      const to = timeOf("until", text);
      return ({ time }) => time < to;
    },
  },
  grep: {
    short: "g",
    value: "<text>",
    help: "Only records that hold this text, in any letter case.",
    test: (parts) => (record) => {
      const text = (record.format === "text" ? record.text : asText(record, PLAIN)).toLowerCase();
      return parts.every((part) => text.includes(part.toLowerCase()));
    },
  },
};

/** The flags of `filterOf`. */
export const FILTER_FLAGS: Record<string, Flag> = FILTERS;

/** The test that the flags ask for; `undefined` if they let every record pass. */
export function filterOf(args: Arguments): Test | undefined {
  const tests = Object.entries(FILTERS).filter(([flag]) => args.has(flag))
    .map(([flag, { test }]) => test(args.values(flag), args.value(flag)!));
  return tests.length > 0 ? (record) => tests.every((test) => test(record)) : undefined;
}
