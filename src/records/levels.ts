import { checkValue, type Rule } from "./options.ts";

/** The standard levels, as in Python's `logging`. */
export const LEVELS = {
  NOTSET: 0,
  DEBUG: 10,
  INFO: 20,
  WARNING: 30,
  ERROR: 40,
  CRITICAL: 50,
} as const;

/** A level's number, or its name in any letter case: `"debug"`, `"INFO"` and so on. */
export type Level = number | string;

const NAMES: string[] = [];
const NUMBERS = new Map<string, number>([["WARN", 30], ["FATAL", 50]]);
for (const [name, level] of Object.entries(LEVELS)) {
  NAMES[level] = name;
  NUMBERS.set(name, level);
}

/** A level's name; `Level 25` for one that has none. */
export function levelName(level: number): string {
  return NAMES[level] ?? `Level ${level}`;
}

/** A level's number; `undefined` for what is no level. */
export function levelNumber(level: unknown): number | undefined {
  if (typeof level === "number") {
    return Number.isSafeInteger(level) && level >= 0 ? level : undefined;
  }
  if (typeof level !== "string") return undefined;
  const text = level.trim().toUpperCase();
  const digits = /^(?:LEVEL )?(\d{1,15})$/.exec(text)?.[1];
  return digits === undefined ? NUMBERS.get(text) : Number(digits);
}

/** Accepts a level. */
export const LEVEL: Rule = {
  expected: `${Object.keys(LEVELS).join(", ")} or a whole number`,
  type: "string",
  accepts: (value) => levelNumber(value) !== undefined,
};

/** A level's number. Throws for what is no level. */
export function toLevel(level: Level): number {
  checkValue("level", level, LEVEL);
  return levelNumber(level)!;
}
