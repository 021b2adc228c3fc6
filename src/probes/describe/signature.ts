import { parametersOf } from "../../decorators/callee.ts";
import { isClassText, type ParameterList } from "../../decorators/parameter_names.ts";
import { isProxy } from "../../runtime/introspection.ts";
import { attempt } from "../../runtime/platform.ts";
import { ownData } from "../../values/properties.ts";

const KEYWORDS: Readonly<Record<string, string>> = {
  AsyncFunction: "async function",
  GeneratorFunction: "function*",
  AsyncGeneratorFunction: "async function*",
};

/** On one line, without comments. */
function listText({ tokens, open }: ParameterList): string {
  if (tokens[open].text !== "(") return tokens[open].text;
  return tokens.slice(open + 1, tokens[open].pair).map(({ text, start }, index) => {
    const before = tokens[open + index];
    return start > before.start + before.text.length ? ` ${text}` : text;
  }).join("").trim().replace(/,$/, "");
}

/** Such as `async function load(id, retries = 3)` or `class Bill(total)`. */
export function signatureOf(fn: object, source: string = ""): string {
  const parent: object | null = Object.getPrototypeOf(fn);
  const tag = parent && !isProxy(parent) && ownData(parent, Symbol.toStringTag);
  const keyword = isClassText(source)
    ? "class"
    : typeof tag === "string" && KEYWORDS[tag] || "function";
  const name = ownData(fn, "name");
  const list = attempt(() => parametersOf(fn));
  return `${keyword} ${typeof name === "string" ? name : ""}(${list ? listText(list) : "..."})`;
}
