/** The settings of `Debug`: their meaning, defaults, limits and environment variables. */
import { notifyOnce } from "../records/failures.ts";
import { BOOLEAN, checkValue, integer, oneOf, PATH, type Rule } from "../records/options.ts";
import { readEnv } from "../runtime/platform.ts";
import { MAX_DEPTH_LIMIT } from "../values/snapshot.ts";

/** The settings of `Debug`. The environment variable `XDBG_<KEY>` gives each its starting value. */
export interface DebugConfig {
  /** The log's path or file URL; its folders are made. With `null`, all goes to stderr. */
  DEBUG_FILE: string | URL | null;
  /** How deep inspections go. Default 11. */
  MAX_RECURSION: number;
  /** Also writes messages to stdout and tracebacks to stderr. Default false. */
  WRITE_TO_STDOUT: boolean;
  /** Also writes everything to the console, inspections and variables too. Default false. */
  VERBOSE_STDOUT: boolean;
  /** Drops the oldest records from the file. Default true. */
  ROLLER: boolean;
  /** The most lines that the rolling file holds, from 1 to 10,000,000. Default 50,000. */
  ROLLER_LINES: number;
  /** Shows binary values as hexdumps in inspections. Default true. */
  DUMP_BYTES: boolean;
  /** The most bytes in such a hexdump, from 8 to 1,000,000. Default 512. */
  DUMP_BYTES_LENGTH: number;
  /** The most members shown of one container. Default 1,000. */
  MAX_ITEMS: number;
  /** The most characters shown of one string. Default 10,000. */
  MAX_STRING: number;
  /** The most values in one record. Default 10,000. */
  MAX_VALUES: number;
  /** `"focused"` keeps a block to a screen or two; `"full"` shows every variable whole. */
  DETAIL: "focused" | "full";
  /** Shows the `#private` fields of classes that the preload has rewritten. Default true. */
  PRIVATE_FIELDS: boolean;
  /** The log's format. Default `"text"`. */
  FORMAT: "text" | "json";
  /** How the text format writes times. Default `"classic"`. */
  TIMESTAMP: "classic" | "iso";
  /** Masks secrets; a list adds names and patterns to the built-in ones. Default true. */
  REDACT: boolean | readonly (string | RegExp)[];
  /** Writes in batches, at the risk of losing the last one to a kill. Default false. */
  BUFFERED: boolean;
  /** After a few blocks for one bug in a short time, only counts its repeats. Default true. */
  FOLD_REPEATS: boolean;
  /** Under the preload, logs a block for each request that fails. Default true. */
  LOG_REQUESTS: boolean;
  /** Under the preload, shows a block for each test that fails. Default true. */
  LOG_TESTS: boolean;
  /** How many quiet events of its request or context end a block, up to 1,000. Default 0. */
  HISTORY: number;
  /** Saves a crash beside the log for `xdbg postmortem`, once an hour for each bug. Default true. */
  SAVE_CRASHES: boolean;
  /** With false, nothing is logged or traced; `@catchAndLog` still catches. Default true. */
  ENABLED: boolean;
}

interface Setting<Value> extends Rule {
  initial: Value;
  /** Reads the setting from text. What it cannot read it returns as it is, to be refused. */
  parse(text: string): unknown;
}

/** The truth that a word stands for, or else the text as it is. */
export function parseBoolean(text: string): boolean | string {
  if (/^(?:1|true|yes|on)$/i.test(text)) return true;
  return /^(?:0|false|no|off)$/i.test(text) ? false : text;
}

function flag(initial: boolean): Setting<boolean> {
  return { ...BOOLEAN, initial, parse: parseBoolean };
}

function count(initial: number, least: number, most: number): Setting<number> {
  const parse = (text: string): unknown => /^\d+$/.test(text) ? Number(text) : text;
  return { ...integer(least, most), initial, parse };
}

function choice<Value extends string>(initial: Value, other: Value): Setting<Value> {
  return { ...oneOf(initial, other), initial, parse: (text) => text.toLowerCase() };
}

/** Every setting, by its key. */
export const SETTINGS: { [Key in keyof DebugConfig]: Setting<DebugConfig[Key]> } = {
  DEBUG_FILE: {
    expected: "a path, a file URL or null",
    accepts: (value) => value === null || PATH.accepts(value),
    initial: null,
    parse: (text) => text,
  },
  MAX_RECURSION: count(11, 1, MAX_DEPTH_LIMIT),
  WRITE_TO_STDOUT: flag(false),
  VERBOSE_STDOUT: flag(false),
  ROLLER: flag(true),
  ROLLER_LINES: count(50_000, 1, 10_000_000),
  DUMP_BYTES: flag(true),
  DUMP_BYTES_LENGTH: count(512, 8, 1_000_000),
  MAX_ITEMS: count(1000, 1, 10_000_000),
  MAX_STRING: count(10_000, 1, 100_000_000),
  MAX_VALUES: count(10_000, 1, 10_000_000),
  DETAIL: choice("focused", "full"),
  PRIVATE_FIELDS: flag(true),
  FORMAT: choice("text", "json"),
  TIMESTAMP: choice("classic", "iso"),
  REDACT: {
    expected: "true, false or an array of names and regular expressions",
    accepts: (value) =>
      typeof value === "boolean" || Array.isArray(value) &&
        value.every((item) => item instanceof RegExp || typeof item === "string" && item !== ""),
    initial: true,
    parse(text: string): unknown {
      const value = parseBoolean(text);
      return value === text ? text.split(",").map((name) => name.trim()).filter(Boolean) : value;
    },
  },
  BUFFERED: flag(false),
  FOLD_REPEATS: flag(true),
  LOG_REQUESTS: flag(true),
  LOG_TESTS: flag(true),
  HISTORY: count(0, 0, 1000),
  SAVE_CRASHES: flag(true),
  ENABLED: flag(true),
};

function startingValue(key: string, setting: Setting<unknown>): unknown {
  const text = readEnv(`XDBG_${key}`)?.trim();
  if (!text) return setting.initial;
  const value = setting.parse(text);
  try {
    checkValue(key, value, setting);
    return value;
  } catch (failure) {
    // A mistake in the environment must not stop the program at an import.
    notifyOnce(`ignoring XDBG_${key}`, failure);
    return setting.initial;
  }
}

/** The defaults, as the environment changes them. */
export function startingConfig(): DebugConfig {
  const entries = Object.entries(SETTINGS)
    .map(([key, setting]) => [key, startingValue(key, setting)]);
  return Object.fromEntries(entries);
}
