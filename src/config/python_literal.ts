/** The part of Python's syntax that `args=` and `kwargs=` use. It is parsed, never evaluated. */
import { LEVELS } from "../records/levels.ts";
import { given } from "../records/options.ts";
import { newMapping, type Place, SourceError } from "./source.ts";

const MAX_DEPTH = 32;
const TOKEN =
  /\s+|[#;].*|[ru]?(?:'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*")|[\w.]+|\*\*|\/\/|<<|[^]/giy;
const ESCAPE = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U000[\da-fA-F]{5}|[0-7]{1,3}|.)/g;
const ESCAPES = new Map([...`\\'"abfnrtv`].map((key, at) => [key, `\\'"\x07\b\f\n\r\t\v`[at]]));

const NAMES = new Map<string, unknown>([
  ["None", null],
  ["True", true],
  ["False", false],
  ...Object.entries(LEVELS).flatMap((
    [name, level],
  ): [string, number][] => [[name, level], [`logging.${name}`, level]]),
  ["sys.stdout", "ext://sys.stdout"],
  ["sys.stderr", "ext://sys.stderr"],
  ["sys.__stdout__", "ext://sys.stdout"],
  ["sys.__stderr__", "ext://sys.stderr"],
]);

const OPERATORS = new Map<string, { rank: number; apply(left: number, right: number): number }>([
  ["<<", { rank: 1, apply: (left, right) => left * 2 ** right }],
  ["+", { rank: 2, apply: (left, right) => left + right }],
  ["-", { rank: 2, apply: (left, right) => left - right }],
  ["*", { rank: 3, apply: (left, right) => left * right }],
  ["//", { rank: 3, apply: (left, right) => Math.floor(left / right) }],
  ["**", { rank: 4, apply: (left, right) => left ** right }],
]);

function isString(token: string | undefined): boolean {
  return /^[ru]?['"]./i.test(token ?? "");
}

function unescape(escape: string): string {
  if (/[0-7]/.test(escape[1])) return String.fromCodePoint(parseInt(escape.slice(1), 8));
  if (escape.length > 2) return String.fromCodePoint(parseInt(escape.slice(2), 16));
  return ESCAPES.get(escape[1]) ?? escape;
}

function stringOf(token: string): string {
  const body = token.slice(token.search(/['"]/) + 1, -1);
  return /^r/i.test(token) ? body : body.replace(ESCAPE, unescape);
}

class LiteralParser {
  readonly #tokens: string[];
  readonly #place: Place;
  #at = 0;

  constructor(text: string, place: Place) {
    this.#tokens = (text.match(TOKEN) ?? []).filter((token) => !/^[\s#;]/.test(token));
    this.#place = place;
  }

  whole(): unknown {
    return this.#tuple(undefined, 0);
  }

  /** As in Python, it is the comma that makes a tuple. */
  #tuple(end: string | undefined, depth: number): unknown {
    const items = this.#sequence(end, () => this.#expression(0, depth));
    return items.length === 1 && this.#tokens[this.#at - 2] !== "," ? items[0] : items;
  }

  #sequence(end: string | undefined, item: () => unknown): unknown[] {
    const items: unknown[] = [];
    while (!this.#take(end)) {
      items.push(item());
      if (this.#tokens[this.#at] === end || this.#take(",")) continue;
      this.#unexpected(end ? `"," or "${end}"` : '"," or the end');
    }
    return items;
  }

  #expression(least: number, depth: number): unknown {
    if (depth > MAX_DEPTH) this.#fail(`values are nested more than ${MAX_DEPTH} deep`);
    let left = this.#atom(depth + 1);
    while (true) {
      const sign = this.#tokens[this.#at];
      const operator = OPERATORS.get(sign);
      if (!operator || operator.rank < least) return left;
      this.#at++;
      const right = this.#expression(operator.rank + (sign === "**" ? 0 : 1), depth + 1);
      if (sign === "+" && typeof left === "string" && typeof right === "string") {
        left += right;
        continue;
      }
      left = typeof left === "number" && typeof right === "number" && operator.apply(left, right);
      if (!Number.isSafeInteger(left)) this.#fail(`${sign} must give a whole number below 2**53`);
    }
  }

  #atom(depth: number): unknown {
    if (this.#take("(")) return this.#tuple(")", depth);
    if (this.#take("[")) return this.#sequence("]", () => this.#expression(0, depth));
    if (this.#take("{")) return this.#dictionary(depth);
    const token = this.#tokens[this.#at] ?? "";
    if (isString(token)) {
      let text = "";
      while (isString(this.#tokens[this.#at])) text += stringOf(this.#tokens[this.#at++]);
      return text;
    }
    const number = /^\d/.test(token) ? Number(token.replaceAll("_", "")) : NaN;
    if (Number.isNaN(number) && !NAMES.has(token)) {
      this.#unexpected("a string, a number, True, False, None, sys.stdout or sys.stderr");
    }
    this.#at++;
    return Number.isNaN(number) ? NAMES.get(token) : number;
  }

  #dictionary(depth: number): object {
    const mapping = newMapping();
    this.#sequence("}", () => {
      if (!isString(this.#tokens[this.#at])) this.#unexpected("a key in quotes");
      const key = this.#atom(depth) as string;
      if (!this.#take(":")) this.#unexpected('":"');
      mapping[key] = this.#expression(0, depth);
    });
    return mapping;
  }

  #take(token: string | undefined): boolean {
    const found = this.#tokens[this.#at] === token;
    if (found) this.#at++;
    return found;
  }

  #unexpected(wanted: string): never {
    const token = this.#tokens[this.#at];
    if (token === "'" || token === '"') this.#fail("a string has no closing quote");
    const note = /^[a-z_]/i.test(token ?? "") ? " (no code is ever run)" : "";
    this.#fail(`expected ${wanted}, got ${token === undefined ? "the end" : given(token)}${note}`);
  }

  #fail(reason: string): never {
    throw new SourceError(reason, this.#place);
  }
}

/** The value of a literal; a tuple is an array. Throws a `SourceError` at `place` for all else. */
export function parseLiteral(text: string, place: Place = {}): unknown {
  // An open quote makes the tokenizer look to the end of the line, so the length bounds its time.
  if (text.length > 10_000) throw new SourceError("expected at most 10000 characters", place);
  return new LiteralParser(text, place).whole();
}
