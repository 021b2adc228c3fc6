/** Everything that the interpreter writes passes through here, so that none steers the terminal. */
import { COLOUR, type Palette, PLAIN } from "../../records/presentation.ts";
import type { Terminal } from "../terminal.ts";
import { sourceSpans, styled } from "./source_colours.ts";

// Not the log's `escapeText`: that escapes backslashes too, which would falsify a listing.
// deno-lint-ignore no-control-regex
const CONTROL = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

function escaped(character: string): string {
  const hex = character.charCodeAt(0).toString(16);
  return hex.length <= 2 ? `\\x${hex.padStart(2, "0")}` : `\\u${hex}`;
}

/** Text whose control characters are spelled out. */
export function harmless(text: string): string {
  return text.replace(CONTROL, escaped);
}

/** Writes a line of a file after a margin, coloured if the user wants colours. */
export function saySource(
  terminal: Terminal,
  margin: string,
  lines: string[],
  line: number,
  trim = false,
): void {
  const text = terminal.colour
    ? sourceSpans(lines)[line - 1].map(([text, style], index) =>
      styled([harmless(trim && index === 0 ? text.trimStart() : text), style])
    ).join("")
    : harmless(trim ? lines[line - 1].trim() : lines[line - 1].trimEnd());
  terminal.write(`${margin}${text}\n`);
}

/** Writes a line, in a colour if the user wants colours. */
export function say(terminal: Terminal, text: string, tone?: keyof Palette): void {
  const safe = harmless(text);
  terminal.write(`${tone ? (terminal.colour ? COLOUR : PLAIN)[tone](safe) : safe}\n`);
}

/** What a failure has to say. */
export function messageOf(failure: unknown): string {
  return failure instanceof Error ? failure.message : String(failure);
}

/** Writes a failure as `*** message`. */
export function complain(terminal: Terminal, failure: unknown): void {
  say(terminal, `*** ${messageOf(failure)}`, "error");
}
