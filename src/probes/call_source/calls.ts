/** A call in a file, and the text of its arguments. */
import type { Token } from "../../stacks/tokens.ts";
import { gapBefore, skip, type SourceFile } from "./source_file.ts";

/** Tokens, from the first to just after the last. */
export type Range = readonly [from: number, to: number];

/** A call of a name or of a member. */
export interface Call {
  /** The index of the callee's last name. */
  callee: number;
  /** The index of the closing parenthesis. */
  close: number;
  args: Range[];
}

/** An argument as it was written. */
export interface Argument {
  /** On one line, without comments. */
  text: string;
  /** Whether the text says no more than the value would. */
  literal: boolean;
  spread: boolean;
  /** Its names and the contents of its strings. */
  words: string[];
  /** The last name of a variable, a member or a key, if the argument ends in one. */
  name?: string;
}

const CONSTANT = /^(?:true|false|null|undefined|NaN|Infinity)$/;

/** The call whose callee, `?.` or opening parenthesis is the token at `at`. */
export function callAt(file: SourceFile, at: number): Call | undefined {
  const { tokens, angles } = file;
  let callee = tokens[at]?.text === "(" ? at - 1 : at;
  if (tokens[callee]?.text === "?.") callee--;
  if (tokens[callee]?.kind !== "name") return undefined;
  let open = callee + 1;
  if (tokens[open]?.text === "!") open++;
  if (tokens[open]?.text === "?.") open++;
  if (angles.has(open)) open = skip(file, open);
  const close = tokens[open]?.pair;
  if (tokens[open]?.text !== "(" || tokens[close]?.text !== ")") return undefined;

  const args: Range[] = [];
  for (let from = open + 1, to = from; from < close; from = ++to) {
    while (to < close && tokens[to].text !== ",") to = skip(file, to);
    if (to === from) return undefined;
    args.push([from, to]);
  }
  return { callee, close, args };
}

function isWord({ kind, text }: Token): boolean {
  return kind === "name" || /^["']/.test(text);
}

function bare({ text }: Token): string {
  return text.replace(/^["'#]|["']$/g, "");
}

/** Whether a token can be part of a constant, or of an array or an object of constants. */
function isConstant({ kind, text }: Token, at: number, all: readonly Token[]): boolean {
  if (kind === "name") return CONSTANT.test(text) || all[at + 1]?.text === ":";
  if (kind !== "mark") return kind === "literal" || all[0].text === "`";
  const startsValue = at === 0 || /^[[,:]$/.test(all[at - 1].text);
  return /^[\]{},:]$/.test(text) || startsValue && (text === "-" || text === "[");
}

/** Describes one of a call's arguments. */
export function argumentAt(file: SourceFile, [from, to]: Range): Argument {
  const own = file.tokens.slice(from, to);
  const text = own.map((token, index) => {
    const gap = index > 0 ? gapBefore(file, from + index) : "";
    if (/^ *$/.test(gap)) return gap + token.text;
    const hugs = /^(?:[.)\]]|\?\.)$/.test(token.text) || /^[([]$/.test(own[index - 1].text);
    return hugs ? token.text : ` ${token.text}`;
  }).join("");
  const literal = own.every(isConstant);
  const last = own.findLast(({ text }) => text !== "!" && text !== "]");
  return {
    text,
    literal,
    spread: own[0].text === "...",
    words: literal ? [] : own.filter(isWord).map(bare),
    name: !literal && last && isWord(last) ? bare(last) : undefined,
  };
}
