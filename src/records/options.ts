/** Checks for the arguments of configuration calls, which throw at once and say what was wrong. */
import { typeName } from "../values/members.ts";

/** What an option accepts. */
export interface Rule {
  /** Completes "expected …". */
  expected: string;
  accepts(value: unknown): boolean;
  /** The `typeof` for which a refused value is out of range rather than of the wrong type. */
  type?: string;
}

/** True or false. */
export const BOOLEAN: Rule = {
  expected: "true or false",
  accepts: (value) => typeof value === "boolean",
};

/** Any string. */
export const STRING: Rule = { expected: "a string", accepts: (value) => typeof value === "string" };

/** Any function. */
export const FUNCTION: Rule = {
  expected: "a function",
  accepts: (value) => typeof value === "function",
};

/** Any value at all. */
export const ANYTHING: Rule = { expected: "any value", accepts: () => true };

/** A path or a file URL. */
export const PATH: Rule = {
  expected: "a path or a file URL",
  accepts: (value) =>
    value instanceof URL
      ? value.protocol === "file:"
      : typeof value === "string" && value !== "" && !/\0|^(?!file:)[a-z]{2,}:\/\//.test(value),
};

/** A whole number in a range. */
export function integer(least: number, most: number): Rule {
  return {
    expected: `a whole number from ${least} to ${most}`,
    type: "number",
    accepts: (value) => Number.isInteger(value) && Number(value) >= least && Number(value) <= most,
  };
}

/** One of some strings. */
export function oneOf(...choices: string[]): Rule {
  return {
    expected: choices.map((choice) => `"${choice}"`).join(" or "),
    type: "string",
    accepts: (value) => choices.includes(value as string),
  };
}

/** A refused value, for an error message. */
export function given(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 100));
  if (typeof value === "bigint") return `${value}n`;
  return Object(value) === value ? `a value of type ${typeName(value)}` : String(value);
}

/** `swap` is what it costs to exchange two neighbours. Beyond `most`, it may give `Infinity`. */
export function editDistance(
  from: string,
  to: string,
  swap: number,
  most: number = Infinity,
): number {
  if (Math.abs(from.length - to.length) > most) return Infinity;
  let older: number[] = [];
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < to.length; j++) {
      const swapped = from[i] === to[j - 1] && from[i - 1] === to[j]
        ? older[j - 1] + swap
        : Infinity;
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(from[i] !== to[j]), swapped));
    }
    if (Math.min(...next) > most) return Infinity;
    [older, row] = [row, next];
  }
  return row[to.length];
}

/** A word without its letter case and separators. */
export function bare(text: string): string {
  return text.slice(0, 64).toLowerCase().replace(/[-_ ]/g, "");
}

/** The candidate that is spelt most like `word`, whatever the letter case and separators. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  let [best, least]: [string | undefined, number] = [undefined, Infinity];
  for (const candidate of candidates) {
    const distance = editDistance(bare(word), bare(candidate), 2);
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

/** The nearest candidate, if a slip of typing could have made `word` of it. */
export function nearMiss(word: string, candidates: Iterable<string>): string | undefined {
  const best = nearest(word, candidates);
  if (best === undefined) return undefined;
  const [typed, meant] = [bare(word), bare(best)];
  const most = Math.min(3, Math.max(1, Math.floor(Math.max(typed.length, meant.length) / 4)));
  return editDistance(typed, meant, 1) <= Math.min(most, typed.length - 1) ? best : undefined;
}

/** A sentence that suggests a near miss, with a space before it; otherwise nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const meant = nearMiss(word, candidates);
  return meant === undefined ? "" : ` Did you mean ${meant}?`;
}

/** Throws unless `rule` accepts `value`. */
export function checkValue(name: string, value: unknown, rule: Rule): void {
  if (rule.accepts(value)) return;
  const actual: string = typeof value;
  const Failure = actual === rule.type ? RangeError : TypeError;
  throw new Failure(`Cannot set ${name}: expected ${rule.expected}, got ${given(value)}`);
}

/** Throws unless `options` is an object whose every key has a rule that accepts its value. */
export function checkOptions(owner: string, options: unknown, rules: Record<string, Rule>): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new TypeError(`Cannot configure ${owner}: expected an object, got ${given(options)}`);
  }
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, key)) {
      const known = Object.keys(rules);
      const hint = didYouMean(key, known) || ` It takes ${known.join(", ")}.`;
      throw new TypeError(`Cannot set ${key}: ${owner} has no such setting.${hint}`);
    }
    if (value !== undefined) checkValue(key, value, rules[key]);
  }
}
