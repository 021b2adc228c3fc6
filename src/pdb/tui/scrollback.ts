import { stripVTControlCharacters } from "node:util";
import { wrap } from "./cells.ts";

const MAX_LINES = 1000;
const MAX_LINE = 2000;

/** The newest lines of a stream of text. */
export class Scrollback {
  #lines: string[] = [""];

  write(text: string): void {
    const added = (this.#lines.pop() + text).split("\n").slice(-MAX_LINES);
    this.#lines = this.#lines.concat(added)
      .slice(-MAX_LINES).map((line) => line.slice(0, MAX_LINE));
  }

  /** Without escape sequences, and without what a carriage return would have overwritten. */
  get lines(): string[] {
    return (this.#lines.at(-1) === "" ? this.#lines.slice(0, -1) : this.#lines)
      .map((line) => stripVTControlCharacters(line).replace(/\r+$/, "").split("\r").at(-1)!);
  }

  /** The last `count` rows, or all if there are fewer. */
  rows(width: number, count: number): string[] {
    return this.lines.slice(-count).flatMap((line) => wrap(line, width)).slice(-count);
  }
}
