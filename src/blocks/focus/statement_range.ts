/** Finds the statement around a token. It goes by tokens, since the core has no parser. */
import { isDot, type Token } from "../../stacks/tokens.ts";

/** Some source, and its tokens. */
export interface Code {
  text: string;
  tokens: Token[];
}

/** The indices of a first token, and of the one after the last. */
export type Range = [from: number, to: number];

const BEFORE_OBJECT =
  /^(?:[-+*%&|^!~<=?,([]|\.\.\.|\$\{|&&=?|\|\|=?|\?\?=?|[=!]==?|return|yield|await|const|let|var|in|of|typeof|throw|import|export|default|as)$/;
const CONTROL = /^(?:if|for|while|switch|catch|with)$/;
const OPENS_BODY = /^(?:else|do|try|finally)$/;
const OPERATOR =
  /^(?:in|of|instanceof|as|satisfies|new|typeof|void|delete|await|const|let|var|async|extends|export|default)$/;

/** The index after the token at `at`, and after all that it encloses. */
export function after({ tokens }: Code, at: number): number {
  return Math.max(at, tokens[at].pair) + 1;
}

/** The index of the token before `at`, or of the bracket which that token closes. */
function before({ tokens }: Code, at: number): number {
  const { pair } = tokens[at - 1];
  return pair >= 0 && pair < at - 1 ? pair : at - 1;
}

/** Whether the colon at `at` ends the label of a `case`. */
function endsCase({ tokens }: Code, at: number): boolean {
  return tokens.slice(Math.max(0, at - 6), at).some(({ text, parent }, index, label) =>
    (text === "case" || (text === "default" && index === label.length - 1)) &&
    parent === tokens[at].parent && tokens[tokens[parent - 1]?.pair - 1]?.text === "switch" &&
    !label.slice(index).some((one) => one.text === ":")
  );
}

/** Whether the token at `at` opens statements or a class's members, and not an object. */
export function opensBlock(code: Code, at: number): boolean {
  const [previous, { kind, text }] = [code.tokens[at - 1], code.tokens[at]];
  if (text !== "{" || kind !== "mark") return false;
  if (previous?.text === ":") return endsCase(code, at - 1);
  return !previous || (previous.kind !== "text" && !BEFORE_OBJECT.test(previous.text));
}

/** Whether a line ends between the token at `at` and the one before it. */
export function startsLine({ text, tokens }: Code, at: number): boolean {
  return text.slice(tokens[at - 1].start, tokens[at].start).includes("\n");
}

/** Whether a new statement starts at `at`, given that it is at the level of statements. */
function startsStatement(code: Code, at: number): boolean {
  const { tokens } = code;
  const [last, next] = [tokens[at - 1], tokens[at]];
  if (last.text === ";" || (OPENS_BODY.test(last.text) && !isDot(tokens[at - 2]))) return true;
  if (last.text === ":") return endsCase(code, at - 1);
  if (last.text === ")" && last.pair > 0) {
    const keyword = last.pair - (tokens[last.pair - 1].text === "await" ? 2 : 1);
    if (CONTROL.test(tokens[keyword]?.text) && !isDot(tokens[keyword - 1])) return true;
  }
  const startsValue = next.kind === "name"
    ? !/^(?:in|of|instanceof|as|satisfies)$/.test(next.text)
    : next.kind === "literal" || next.text === "@";
  if (last.text === "}" && last.pair >= 0 && opensBlock(code, last.pair)) {
    return startsValue || (!isDot(next) && startsLine(code, at));
  }
  const endsValue = last.kind === "mark"
    ? /^(?:[)\]}!]|\+\+|--)$/.test(last.text)
    : !OPERATOR.test(last.text) || isDot(tokens[at - 2]);
  return startsValue && endsValue && startsLine(code, at);
}

/** The statement that holds the token at `anchor`; of an `if` or a loop, only the head. */
export function statementRange(code: Code, anchor: number): Range {
  const { tokens } = code;
  let top = tokens[anchor].pair >= 0 ? Math.min(anchor, tokens[anchor].pair) : anchor;
  while (tokens[top].parent >= 0 && !opensBlock(code, tokens[top].parent)) top = tokens[top].parent;
  const { parent } = tokens[top];
  const end = tokens[parent]?.pair > 0 ? tokens[parent].pair : tokens.length;
  let [from, to] = [top, after(code, top)];
  while (from > parent + 1 && !startsStatement(code, from)) from = before(code, from);
  while (to < end && !startsStatement(code, to)) to = after(code, to);
  return [from, to];
}

/** The index after the body of the arrow at `at`. */
export function arrowEnd(code: Code, at: number, limit: number): number {
  const { tokens } = code;
  const { parent } = tokens[at];
  const end = Math.min(limit, tokens[parent]?.pair > 0 ? tokens[parent].pair : limit);
  while (at < end && !/^[,;]$/.test(tokens[at].text)) at = after(code, at);
  return at;
}

/** The part of a statement that one call runs: an arrow function's body, if `anchor` is in one. */
export function ownRange(code: Code, [from, to]: Range, anchor: number): Range {
  for (let at = anchor - 1; at >= from; at--) {
    if (code.tokens[at].text !== "=>") continue;
    const end = arrowEnd(code, at, to);
    if (end > anchor) return [at + 1, end];
  }
  return [from, to];
}
