import { callees } from "../../decorators/callee.ts";
import { isProxy } from "../../runtime/introspection.ts";
import { textOf, type Token, tokenTree } from "../../stacks/token_tree.ts";
import { behindProxy } from "../../values/own_proxies.ts";
import { LONGEST_CHAIN, ownData } from "../../values/properties.ts";

const NATIVE = /^function[^{]*\{\s*\[native code\]\s*\}\s*$/;

/** The user's own function, under this library's decorators and proxies. */
export function undecorated<Value>(value: Value): Value {
  const fn = behindProxy(value);
  const original = callees.get(fn as object)?.original;
  return original ? undecorated(original as Value) : fn;
}

/** A function's code as the runtime holds it; `undefined` for native code. */
export function sourceOf(fn: object): string | undefined {
  const text = Function.prototype.toString.call(fn);
  return NATIVE.test(text) ? undefined : text;
}

const isClass = (tokens: Token[]): boolean => tokens[0]?.text === "class" && tokens[1].text !== "(";

function listText(list: Token): string {
  return textOf(list.inner!, (space) => space && " ").trim().replace(/,$/, "");
}

/** A class without a constructor takes what its parent takes. */
function parametersOf(fn: object, tokens: Token[], depth: number = 0): string {
  if (tokens.length === 0) return "...";
  if (!isClass(tokens)) {
    const at = tokens.findIndex(({ text }) => text === "(" || text === "=>");
    return tokens[at].inner ? listText(tokens[at]) : tokens[at - 1].text;
  }
  const body = tokens.at(-1)!.inner ?? [];
  const at = body.findIndex(({ text }, index) =>
    text === "constructor" && body[index + 1]?.text === "(" && body[index + 2]?.text === "{"
  );
  if (at >= 0) return listText(body[at + 1]);
  const parent: unknown = undecorated(Object.getPrototypeOf(fn));
  if (typeof parent !== "function" || parent === Function.prototype) return "";
  if (isProxy(parent) || depth >= LONGEST_CHAIN) return "...";
  return parametersOf(parent, tokenTree(sourceOf(parent) ?? ""), depth + 1);
}

const KEYWORDS: Readonly<Record<string, string>> = {
  AsyncFunction: "async function",
  GeneratorFunction: "function*",
  AsyncGeneratorFunction: "async function*",
};

/** Such as `async function load(id, retries = 3)` or `class Bill(total)`. */
export function signatureOf(fn: object, source: string | undefined): string {
  const tokens = tokenTree(source ?? "");
  const parent: object | null = Object.getPrototypeOf(fn);
  const tag = parent && !isProxy(parent) && ownData(parent, Symbol.toStringTag);
  const keyword = isClass(tokens)
    ? "class"
    : typeof tag === "string" && KEYWORDS[tag] || "function";
  const name = ownData(fn, "name");
  return `${keyword} ${typeof name === "string" ? name : ""}(${parametersOf(fn, tokens)})`;
}
