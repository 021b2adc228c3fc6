/** Keeps users' text from forging a line of the log or steering a terminal. */

// deno-lint-ignore no-control-regex
const SUSPECT = /[\x00-\x08\x0a-\x1f\\\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/;
// With the `u` flag, the range of surrogates matches only those that stand alone.
const UNSAFE =
  // deno-lint-ignore no-control-regex
  /[\x00-\x08\x0a-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]|\\(?=x[\da-f]{2}|u[\da-f]{4})/gu;
const ESCAPE = /\\(?:x[\da-f]{2}|u[\da-f]{4})/g;

/** For names and other short texts, a loop ends sooner than a regular expression starts. */
function isShortAndPlain(text: string): boolean {
  if (text.length > 16) return false;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code < 0x20 || code > 0x7e || code === 0x5c) return false;
  }
  return true;
}

/** Puts `indent` after each LF, and writes other control characters as `\xNN` or `\uNNNN`. */
export function escapeText(text: string, indent: string): string {
  if (isShortAndPlain(text) || !SUSPECT.test(text)) return text;
  return text.replace(UNSAFE, (character) => {
    if (character === "\n") return "\n" + indent;
    const hex = character.charCodeAt(0).toString(16);
    return hex.length <= 2 ? "\\x" + hex.padStart(2, "0") : "\\u" + hex;
  });
}

/** The inverse of {@link escapeText}, for a text whose indentation has been taken off. */
export function unescapeText(text: string): string {
  if (!text.includes("\\")) return text;
  return text.replace(ESCAPE, (escape) => String.fromCharCode(parseInt(escape.slice(2), 16)));
}
