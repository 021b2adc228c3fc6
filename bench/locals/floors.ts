// The least that a rewrite could add, for more and more that it knows of a failure.
import MagicString from "magic-string";
import {
  boundNames,
  eachChild,
  type Node,
  parseProgram,
} from "../../src/locals/rewrite/syntax_tree.ts";

/** Puts the body of each function in a `try`, whose `catch` runs what `handler` gives for it. */
function wrapFunctions(source: string, handler: (fn: Node) => string): string {
  const code = new MagicString(source);
  function visit(node: Node): void {
    eachChild(node, visit);
    if (!node.params || !node.body) return;
    const { type, start, end } = node.body;
    const [open, close] = type === "BlockStatement" ? ["", ""] : ["{return(", ")}"];
    code.prependRight(start, `{try${open}`);
    code.appendLeft(end, `${close}catch(thrown){${handler(node)}}}`);
  }
  visit(parseProgram(source, "js"));
  return code.toString();
}

/** Each function only rethrows, and so keeps no variable. */
export function rethrowing(source: string): string {
  return wrapFunctions(source, () => "throw thrown");
}

/** Has each function hand its parameters to one call, whose body is `keep`. */
function handingOver(source: string, keep: string): string {
  const wrapped = wrapFunctions(source, ({ params }) => {
    const names = params.flatMap(boundNames).map(({ name }: Node) => name);
    return `throw keepWith(${["thrown", ...names].join()})`;
  });
  return `${wrapped}\nfunction keepWith(thrown, ...values) { ${keep}; return thrown; }`;
}

/** Only the last function's parameters are kept. */
export function keepingParameters(source: string): string {
  return handingOver(source, "globalThis.kept = values");
}

/** The parameters of all are kept with their error, with no care for which throw of it they saw. */
export function keepingWithError(source: string): string {
  const keep = "const calls = callsOf.get(thrown); " +
    "calls ? calls.push(values) : callsOf.set(thrown, [values])";
  return `const callsOf = new WeakMap();${handingOver(source, keep)}`;
}

/** Rewritten code whose handlers are one bare call, which at the end of the stack would change the error. */
export function unguarded(rewritten: string): string {
  return rewritten.replace(/(catch\(\$xd_e\)\{)try\{(.*?)\}catch\{\}throw/g, "$1$2;throw");
}
