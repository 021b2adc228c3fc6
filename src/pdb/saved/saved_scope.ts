/** The names that an expression sees in a revived frame. */
import { type Caveats, lacking } from "./gaps.ts";

/** Names with their values. */
export type Variables = Map<string, unknown>;

/** Others, such as `process` or `name`, would be the debugger's and pass for the program's. */
const STANDARD =
  /^(?:undefined|NaN|Infinity|parse(?:Int|Float)|is(?:NaN|Finite)|(?:de|en)codeURI(?:Component)?|atob|btoa|console|structuredClone|Object|Function|Array|String|Number|Boolean|BigInt|Symbol|Math|JSON|Date|RegExp|(?:Weak)?(?:Map|Set)|Promise|Proxy|Reflect|Intl|Iterator|\w*Error|\w+Array|ArrayBuffer|DataView|Buffer|Text(?:De|En)coder|URL(?:SearchParams)?)$/;

/** An object for `with`. Names lead to the first of `scopes` that has them; new ones go to the last. */
export function savedScope(scopes: Variables[], caveats: Caveats): object {
  const holder = (name: string): Variables | undefined => scopes.find((scope) => scope.has(name));
  return new Proxy({}, {
    has: (_, name: string) => holder(name) !== undefined || !STANDARD.test(name),
    get(_, name): unknown {
      if (typeof name === "symbol") return undefined;
      const scope = holder(name) ??
        lacking(`ReferenceError: ${name} is not among the saved variables of this frame`);
      return caveats.read(scope.get(name));
    },
    set: (_, name: string, value) => Boolean((holder(name) ?? scopes.at(-1)!).set(name, value)),
  });
}

/** Rewrites `cart.#items` as `cart["#items"]`, since no class here declares the field. */
export function openPrivateNames(source: string): string {
  return source.replace(
    /(["'`])(?:\\.|(?!\1)[^\\])*\1|(\?)?\.(#[\w$]+)/g,
    (all, quote, optional, name) => quote ? all : `${optional ? "?." : ""}["${name}"]`,
  );
}
