/** The standard levels, as in Python's `logging`. */
export const LEVELS = {
  NOTSET: 0,
  DEBUG: 10,
  INFO: 20,
  WARNING: 30,
  ERROR: 40,
  CRITICAL: 50,
} as const;

const NAMES: string[] = [];
for (const [name, level] of Object.entries(LEVELS)) NAMES[level] = name;

/** A level's name; `Level 25` for one that has none. */
export function levelName(level: number): string {
  return NAMES[level] ?? `Level ${level}`;
}
