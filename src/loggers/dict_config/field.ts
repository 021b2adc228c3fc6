/** Reading an untrusted configuration, so that every complaint names its place. */
import { parseBoolean } from "../../core/settings.ts";
import { LEVEL, levelNumber } from "../../records/levels.ts";
import { BOOLEAN, didYouMean, given, nearMiss, type Rule } from "../../records/options.ts";

const MAX_TEXT = 10_000;

/** A mistake in a configuration. */
export class ConfigError extends TypeError {
  /** The keys that lead to the mistake. */
  readonly path: readonly string[];
  readonly reason: string;

  constructor(path: readonly string[], reason: string) {
    super(`Cannot configure logging${path.length > 0 ? ` at ${keyPath(path)}` : ""}: ${reason}`);
    this.path = path;
    this.reason = reason;
  }
}

/** Keys as one text, such as `loggers["app.db"].level`. */
export function keyPath(path: readonly string[]): string {
  const steps = path.map((key) => /^[\w-]{1,100}$/.test(key) ? `.${key}` : `[${given(key)}]`);
  return steps.join("").replace(/^\./, "");
}

/** The known key that `key` is probably a slip for, where other keys are allowed too. */
export function misspelling(key: string, known: readonly string[]): string | undefined {
  if (key.length > 32 || known.includes(key)) return undefined;
  return nearMiss(key, known);
}

/** One value of a configuration. The readers give `undefined` for one that is missing or null. */
export class Field {
  readonly value: unknown;
  readonly path: readonly string[];

  constructor(value: unknown, path: readonly string[] = []) {
    this.value = value;
    this.path = path;
  }

  get missing(): boolean {
    return this.value === undefined || this.value === null;
  }

  fail(reason: string): never {
    throw new ConfigError(this.path, reason);
  }

  expected(what: string): never {
    this.fail(`expected ${what}, got ${this.missing ? "nothing" : given(this.value)}`);
  }

  /** Runs `action`, and blames this place for what it throws. */
  blame<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      if (error instanceof ConfigError) throw error;
      this.fail((error as Error).message);
    }
  }

  get(key: string): Field {
    const mapping = this.#mapping();
    return new Field(Object.hasOwn(mapping, key) ? mapping[key] : undefined, [...this.path, key]);
  }

  entries(): [string, Field][] {
    return Object.keys(this.#mapping()).map((key) => [key, this.get(key)]);
  }

  /** Refuses any other key. */
  allow(keys: readonly string[]): void {
    for (const [key, field] of this.entries()) {
      if (keys.includes(key)) continue;
      field.fail(`no such key.${didYouMean(key, keys)} It takes ${keys.join(", ")}.`);
    }
  }

  refuseFactory(): void {
    const factory = this.get("()");
    if (!factory.missing) factory.fail("factories are not supported, as no code is ever run");
  }

  /** The items of a list, or of a text with commas. */
  items(): Field[] {
    const list = typeof this.value === "string"
      ? this.value.split(",").filter((item) => item.trim() !== "")
      : this.value ?? [];
    if (!Array.isArray(list)) this.expected("a list");
    return Array.from(list, (item, index) => new Field(item, [...this.path, String(index)]));
  }

  /** A text exactly as it is written. */
  text(): string | undefined {
    if (this.missing) return undefined;
    if (typeof this.value !== "string" && typeof this.value !== "number") this.expected("a string");
    const text = String(this.value);
    if (text.length > MAX_TEXT) this.fail(`expected at most ${MAX_TEXT} characters`);
    if (text.startsWith("cfg://")) this.fail("cfg:// is not supported: write the value itself");
    return text;
  }

  /** A text without the spaces around it; `undefined` if nothing is left. */
  word(): string | undefined {
    return this.text()?.trim() || undefined;
  }

  boolean(): boolean | undefined {
    if (this.missing || typeof this.value === "boolean") return this.value as boolean ?? undefined;
    const word = typeof this.value === "object" ? "?" : this.word();
    if (word === undefined) return undefined;
    const truth = parseBoolean(word);
    return typeof truth === "boolean" ? truth : this.expected(BOOLEAN.expected);
  }

  number(rule: Rule): number | undefined {
    if (this.missing) return undefined;
    const digits = typeof this.value === "string" &&
      /^\+?\d[\d_]*(?:\.0+)?$/.exec(this.word() ?? "");
    const number = digits ? Number(digits[0].replaceAll("_", "")) : this.value;
    return rule.accepts(number) ? number as number : this.expected(rule.expected);
  }

  level(): number | undefined {
    if (this.missing) return undefined;
    const level = typeof this.value === "string"
      ? this.word()?.replace(/^(?:ext:\/\/)?logging\./, "")
      : this.value;
    return levelNumber(level) ?? this.expected(LEVEL.expected);
  }

  /** What this name stands for in `defined`, the entries of the section called `section`. */
  lookUp<Value>(section: string, defined: ReadonlyMap<string, Value>): Value {
    const name = this.word() ?? this.expected(`a name from ${section}`);
    if (defined.has(name)) return defined.get(name)!;
    const hint = didYouMean(name, defined.keys());
    this.fail(`${given(name)} is not among the ${section}${hint && `.${hint}`}`);
  }

  #mapping(): Record<string, unknown> {
    const mapping = this.value ?? {};
    if (typeof mapping !== "object" || Symbol.iterator in mapping) this.expected("keys and values");
    return mapping as Record<string, unknown>;
  }
}
