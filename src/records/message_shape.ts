/** What is left of a message without its data. Stored bugs depend on every rule here. */
import { lazyPattern } from "../runtime/lazy_pattern.ts";

const MAX_LENGTH = 1000;
const MAX_WORDS = 32;

/** A quote opens only at the start of a word, so that an apostrophe opens none. */
const QUOTED = lazyPattern(
  String
    .raw`(?<![\p{L}\d])(?:"(?:[^"\\]|\\.)*(?:"|$)|'.*?'(?![\p{L}\d])|\x60[^\x60]*\x60)|“[^”]*”|‘[^’]*’|«[^»]*»|「[^」]*」`,
  "gu",
);
const ASSIGNED = /=[^\s,;]+|\[REDACTED\]/g;
/** These scripts put no space around a number. */
const UNSPACED = /[\u0e00-\u0e7f\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af]+/g;
const BREAK = /[\s,;()[\]{}]+/;
/** Letters alone. A digit, or a `/`, `.`, `@` or `:` inside, makes a number, an ID or an address. */
const WORD = lazyPattern(String.raw`^([\p{L}\p{M}]+(?:['’_-][\p{L}\p{M}]+)*)[.:!?]*$`, "u");
const RANDOM = /^[a-f-]{8,}$|^[A-F-]{8,}$|[a-z][A-Z](?![a-z])|^[A-Za-z]{32}/;
const CALENDAR = /^(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun|Jan|Feb|Ma[ry]|Apr|Ju[nl]|Aug|Sep|Oct|Nov|Dec)$/;

/** A message's first words, less numbers, IDs, quoted values, paths, addresses, dates and masks. */
export function messageShape(message: string): string {
  const parts = message.slice(0, MAX_LENGTH)
    .replace(QUOTED(), " ").replace(ASSIGNED, " ").replace(UNSPACED, " $& ").split(BREAK);
  const words: string[] = [];
  for (const part of parts) {
    const word = WORD().exec(part)?.[1];
    if (word === undefined || RANDOM.test(word) || CALENDAR.test(word)) continue;
    // "1 row" and "2 rows" are one.
    if (words.push(word.endsWith("s") ? word.slice(0, -1) : word) === MAX_WORDS) break;
  }
  return words.join(" ");
}
