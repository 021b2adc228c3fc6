import { unescapeText } from "../values/escape.ts";

/** How much deeper than its first line a broken text goes on. */
const CONTINUATION = "    ";
const BLANK = /^[ \t]+$/;

/** The lines of one record, read from the first to the last. */
export class Lines {
  readonly #lines: string[];
  #at = 0;

  constructor(text: string) {
    this.#lines = text.split("\n");
    this.#lines.pop();
  }

  /** The next line; `undefined` after the last. */
  peek(): string | undefined {
    return this.#lines[this.#at];
  }

  /** Moves past any lines of nothing but spaces, and then is like `peek`. */
  peekFilled(): string | undefined {
    while (BLANK.test(this.peek() ?? "")) this.#at++;
    return this.peek();
  }

  /** Moves past the next line, and returns it. */
  next(): string {
    return this.#lines[this.#at++] ?? "";
  }

  /** If the next line starts with `prefix`, moves past it and returns the rest, unescaped. */
  after(prefix: string): string | undefined {
    return this.peek()?.startsWith(prefix)
      ? unescapeText(this.next().slice(prefix.length))
      : undefined;
  }

  /** The next line without `indent`, joined with the lines on which it goes on. Still escaped. */
  joined(indent: string): string {
    const deeper = indent + CONTINUATION;
    let text = this.next().slice(indent.length);
    while (this.peek()?.startsWith(deeper)) text += `\n${this.next().slice(deeper.length)}`;
    return text;
  }
}
