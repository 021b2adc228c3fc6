import type { Token } from "../../stacks/tokens.ts";

const NOT_IN_A_TYPE = /^(?:[;+*/%!^]|&&|\|\||\?\?|[=!]==?|[<>]=)$/;
const AFTER_A_TYPE = /^(?:[(),>\]}|&=;:?`{]|=>|as|satisfies)$/;

/** For each `<` that opens TypeScript's type arguments, the index of its `>`. */
export function typeArguments(tokens: readonly Token[]): Map<number, number> {
  const pairs = new Map<number, number>();
  const openByParent = new Map<number, number[]>();
  tokens.forEach(({ kind, text, parent }, at) => {
    if (kind !== "mark") return;
    const open = openByParent.get(parent);
    if (text === "<" && open) open.push(at);
    else if (text === "<") openByParent.set(parent, [at]);
    else if (NOT_IN_A_TYPE.test(text)) openByParent.delete(parent);
    else if (text === ">" && open?.length) {
      const [start, next] = [open.pop()!, tokens[at + 1]];
      const isArray = next?.text === "[" && next.pair === at + 2;
      const isCast = tokens[start - 1]?.text === "(" || tokens[start - 1]?.text === ",";
      if (isArray || isCast || AFTER_A_TYPE.test(next?.text)) pairs.set(start, at);
    }
  });
  return pairs;
}
