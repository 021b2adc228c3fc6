/** Finds `password=…`, `"token": "…"` and the like, in prose, data and source lines. */
import { MASK, type Span } from "./spans.ts";

const LONGEST_NAME = 64;
// The operator, after a type annotation if there is one.
const OPERATOR = /(?:: ?[\w |]{1,30} = (?=["'`])|=>|:=|={1,3}|:)[ \t]*/y;
const QUOTE = /\\?["'`]/y;
const WORD = /[^\s&"'`]*/y;
const LINE = /[^\r\n]*/y;
const WHOLE_LINE_NAME = /(?:authori[sz]ation|cookie|passphrase)$/i;
const NOT_A_SECRET =
  /^(?:(?:null|undefined|true|false|\$\{[\w.]+\})?[,;)}\]]*|[{[(]+[)}\]]*[,;]?|await|new|async|function)$/;
/** Words that explain, as in `Invalid token: expired`, and that a reader needs. */
const EXPLANATION =
  /^(?:expired|invalid|missing|malformed|revoked|required|unknown|empty|not|no|too|must|please|the|jwt|signature)[,.]?$/i;
const CALL = /^[\w$.#?]{1,80}\(/;
const EXPRESSION = /^[!([]*(?:[A-Za-z_$#]+(?:[,;)}\]]|$)|[A-Za-z_$][\w$]*[.[?!<(])/;
const CODE_START = /^\s*(?:(?:const|let|var|return|export|if|for|while|throw|await) |this\.)/;
const CODE_END = /[;,{}()[]\s*$/;

function isNameCharacter(code: number): boolean {
  const letter = code | 32;
  return (letter >= 97 && letter <= 122) || (code >= 48 && code <= 57) || code === 95 ||
    code === 45;
}

/** A space, tab, `!`, quote, backslash or `]`, which may stand between a name and its operator. */
function isPadding(code: number): boolean {
  return code <= 39
    ? code === 9 || code === 39 || (code >= 32 && code <= 34)
    : code === 92 || code === 93;
}

function nameBefore(text: string, separator: number): string {
  const floor = Math.max(0, separator - LONGEST_NAME);
  let end = separator;
  while (end > floor && isPadding(text.charCodeAt(end - 1))) end--;
  let start = end;
  while (start > floor && isNameCharacter(text.charCodeAt(start - 1))) start--;
  // `/auth:12` and `//token:pw@host` are places, not pairs.
  return text[start - 1] === "/" && text[separator] === ":" ? "" : text.slice(start, end);
}

function matchAt(pattern: RegExp, text: string, position: number): string {
  pattern.lastIndex = position;
  return pattern.exec(text)?.[0] ?? "";
}

function closingQuote(text: string, start: number, quote: string): number {
  let end = start;
  while (end < text.length && !text.startsWith(quote, end)) end += text[end] === "\\" ? 2 : 1;
  return Math.min(end, text.length);
}

/** In a line of source, what follows the name is an expression and not the secret itself. */
function isCode(text: string, word: string): boolean {
  if (CALL.test(word)) return true;
  return EXPRESSION.test(word.slice(0, 80)) &&
    (CODE_START.test(text.slice(0, 80)) || CODE_END.test(text.slice(-8)));
}

function valueSpan(text: string, separator: number, name: string): Span {
  const operator = matchAt(OPERATOR, text, separator);
  let start = separator + operator.length;
  if (text[start] === "[" && matchAt(QUOTE, text, start + 1)) {
    const end = text.indexOf("]", start);
    return [start + 1, end < 0 ? text.length : end];
  }
  const quote = matchAt(QUOTE, text, start);
  if (quote) return [start += quote.length, closingQuote(text, start, quote)];
  // A value that is let through is scanned again, so only its head may be looked at.
  const head = matchAt(WORD, text.slice(start, start + 100), 0);
  if (NOT_A_SECRET.test(head) || head.startsWith(MASK)) return [start, start];
  if (operator === ": " && EXPLANATION.test(head) && !WHOLE_LINE_NAME.test(name)) {
    return [start, start];
  }
  if (operator !== "=" && isCode(text, head)) return [start, start];
  const value = matchAt(WHOLE_LINE_NAME.test(name) ? LINE : WORD, text, start);
  return [start, start + value.length - (/.[,;]$/.test(value.slice(-2)) ? 1 : 0)];
}

/** Adds to `spans` the place of each value that follows a name which `names` masks. */
export function findPairs(
  text: string,
  names: { masksName(name: string): boolean },
  spans: Span[],
): void {
  let colon = text.indexOf(":");
  let equals = text.indexOf("=");
  while (colon >= 0 || equals >= 0) {
    const separator = colon < 0 || (equals >= 0 && equals < colon) ? equals : colon;
    const name = nameBefore(text, separator);
    let next = separator + 1;
    if (name !== "" && names.masksName(name)) {
      const span = valueSpan(text, separator, name);
      if (span[1] > span[0]) spans.push(span);
      next = span[1];
    }
    if (colon >= 0 && colon < next) colon = text.indexOf(":", next);
    if (equals >= 0 && equals < next) equals = text.indexOf("=", next);
  }
}
