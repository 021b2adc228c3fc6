import { tokenize } from "../stacks/tokens.ts";

/** A function's parameter names, from its source: `""` for a pattern, `"...rest"` for the rest. */
export function parameterNames(fn: object): string[] {
  const tokens = tokenize(Function.prototype.toString.call(fn));
  const list = tokens.findIndex(({ text, parent }) => parent < 0 && /^(?:\(|=>)$/.test(text));
  if (tokens[list]?.text === "=>") return [tokens[list - 1].text];
  const names: string[] = [];
  for (let at = list + 1; at < tokens[list]?.pair; at++) {
    if (at > list + 1 && (tokens[at - 1].text !== "," || tokens[at - 1].parent !== list)) continue;
    const dots = tokens[at].text === "..." ? "..." : "";
    const { kind, text } = tokens[dots ? at + 1 : at];
    names.push(kind === "name" ? dots + text : "");
  }
  return names;
}
