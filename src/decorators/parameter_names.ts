/** A function's parameters, from its own text, which is there with or without the preload. */
import { type Token, tokenize } from "../stacks/tokens.ts";

/** Where a function's parameters stand among its tokens. */
export interface ParameterList {
  tokens: Token[];
  /** The index of the `(`, or of an arrow function's one bare name. */
  open: number;
}

const NATIVE = /^function[^{]*\{\s*\[native code\]\s*\}\s*$/;

/** A function's code as the runtime holds it; `undefined` for native code. */
export function sourceOf(fn: object): string | undefined {
  const text = Function.prototype.toString.call(fn);
  return NATIVE.test(text) ? undefined : text;
}

/** Whether a function's text is that of a class, and not of a method named `class`. */
export function isClassText(source: string): boolean {
  return /^class(?:\s+[^\s(]|[{/])/.test(source);
}

/** The list in a function's text; `undefined` for a class that has no constructor of its own. */
export function parameterList(source: string): ParameterList | undefined {
  const tokens = tokenize(source);
  if (!isClassText(source)) {
    const at = tokens.findIndex(({ text, parent }) => parent < 0 && /^(?:\(|=>)$/.test(text));
    return at < 0 ? undefined : { tokens, open: tokens[at].text === "=>" ? at - 1 : at };
  }
  const body = tokens.at(-1)!.pair;
  const open = tokens.findIndex(({ text, parent, pair }, at) =>
    parent === body && text === "(" && /^["']?constructor["']?$/.test(tokens[at - 1].text) &&
    tokens[at - 2].text !== "static" && tokens[pair + 1]?.text === "{"
  );
  return open < 0 ? undefined : { tokens, open };
}

/** The index of the first token of each element between two brackets. A hole starts at its comma. */
export function elementsOf(tokens: readonly Token[], open: number): number[] {
  const starts: number[] = [];
  for (let at = open + 1; at < tokens[open].pair; at++) {
    const before = tokens[at - 1];
    if (at === open + 1 || (before.text === "," && before.parent === open)) starts.push(at);
  }
  return starts;
}

/** The names in a list: `""` for a pattern, `"...rest"` for the rest. */
export function parameterNames(list: ParameterList | undefined): string[] {
  if (!list) return [];
  const { tokens, open } = list;
  if (tokens[open].text !== "(") return [tokens[open].text];
  return elementsOf(tokens, open).map((at) => {
    const dots = tokens[at].text === "..." ? "..." : "";
    const { kind, text } = tokens[dots ? at + 1 : at];
    return kind === "name" ? dots + text : "";
  });
}
