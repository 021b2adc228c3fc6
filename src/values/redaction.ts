import { findFlags, findWrittenPairs } from "./secret_flags.ts";
import { isSecretName, isValueName, mayNameSecret, wordsOf } from "./secret_names.ts";
import { findPairs } from "./secret_pairs.ts";
import { findShapes, hasHint, hasShapeHint } from "./secret_shapes.ts";
import { maskSpans, type Span } from "./spans.ts";

/** A name is that of a secret, has a secret in its own text, is that of a pair's value, or is plain. */
type Verdict = "secret" | "suspect" | "value" | "plain";

const REMEMBERED_NAMES = 4096;
const LONGEST_NAME = 256;
const NAME = /^[\w./-]+(?: [A-Za-z]+)?:?$/;
/** A route, a file or an event, such as `/auth`, `token.ts` and `password_changed`. */
const PLACE_OR_EVENT =
  /^\/[^/]*$|^\.|\.(?:[cm]?[jt]sx?|json|txt|ya?ml|md)$|[ _.-](?:expired|changed|created|updated|revoked|failed|refresh|reset|error|service|consent|parser)$/;

/** Decides what is a secret, for one value of the `REDACT` setting. */
export class Redactor {
  /** False when nothing is masked. */
  readonly enabled: boolean;
  readonly #names: string[] = [];
  readonly #patterns: RegExp[] = [];
  readonly #verdicts: Map<string, Verdict> = new Map();

  /** A list adds to the built-in rules: strings are names, patterns match both names and text. */
  constructor(setting: boolean | readonly (string | RegExp)[]) {
    this.enabled = setting !== false;
    for (const extra of typeof setting === "boolean" ? [] : setting) {
      if (typeof extra === "string") this.#names.push(wordsOf(extra) || extra);
      else this.#patterns.push(new RegExp(extra.source, extra.flags.replace(/[gy]/g, "") + "g"));
    }
  }

  /** Whether a variable, property or key of this name holds a secret. */
  masksName(name: string): boolean {
    return this.#verdict(name) === "secret";
  }

  /** Like {@link masksName}, for a text that is data and seldom a name at all. */
  namesSecret(text: string): boolean {
    if (text.length < 2 || text.length > 64) return false;
    if (this.#names.length + this.#patterns.length === 0 && !mayNameSecret(text)) return false;
    return NAME.test(text) && !PLACE_OR_EVENT.test(text) &&
      this.masksName(text);
  }

  /** Whether a name is like `value`, whose meaning a `name` or `key` beside it gives. */
  isValueName(name: string): boolean {
    return this.#verdict(name) === "value";
  }

  /** Whether a name can be shown as it is, and its value too. One look-up settles most names. */
  isPlainName(name: string): boolean {
    return this.#verdict(name) === "plain";
  }

  /** The text with credentials, URL passwords and the values of secret names masked. */
  maskText(text: string): string {
    if (!this.#suspects(text)) return text;
    const spans = this.#secretsIn(text);
    return spans.length === 0 ? text : maskSpans(text, spans, text.length);
  }

  /** The places that {@link maskText} would mask, in no order. */
  findSecrets(text: string): Span[] {
    return this.#suspects(text) ? this.#secretsIn(text) : [];
  }

  #secretsIn(text: string): Span[] {
    const spans: Span[] = [];
    findPairs(text, this, spans);
    if (hasShapeHint(text)) {
      findShapes(text, spans);
      findFlags(text, this, spans);
      findWrittenPairs(text, this, spans);
    }
    for (const pattern of this.#patterns) {
      for (const match of text.matchAll(pattern)) {
        if (match[0] !== "") spans.push([match.index, match.index + match[0].length]);
      }
    }
    return spans;
  }

  #suspects(text: string): boolean {
    return this.enabled && (this.#patterns.length > 0 || hasHint(text));
  }

  #verdict(name: string): Verdict {
    if (name.length > LONGEST_NAME) {
      return this.#isSecret(name.slice(-LONGEST_NAME)) ? "secret" : "suspect";
    }
    let verdict = this.#verdicts.get(name);
    if (verdict === undefined) {
      verdict = this.#isSecret(name)
        ? "secret"
        : this.maskText(name) !== name
        ? "suspect"
        : this.enabled && isValueName(name)
        ? "value"
        : "plain";
      if (this.#verdicts.size >= REMEMBERED_NAMES) this.#verdicts.clear();
      // A property key is a copy, where a slice would keep the whole text that it came from alive.
      this.#verdicts.set(Object.keys({ [name]: 0 })[0], verdict);
    }
    return verdict;
  }

  #isSecret(name: string): boolean {
    if (!this.enabled) return false;
    if (/^#[^#]/.test(name) && this.#isSecret(name.slice(1))) return true;
    if (isSecretName(name) || this.#patterns.some((pattern) => name.search(pattern) >= 0)) {
      return true;
    }
    return this.#names.some((extra) => {
      const words = wordsOf(name) || name;
      return ` ${words} `.includes(` ${extra} `) ||
        words.replaceAll(" ", "") === extra.replaceAll(" ", "");
    });
  }
}
