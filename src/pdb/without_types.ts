/** Turns TypeScript from the prompt into JavaScript. Types are dropped, and never checked. */
import MagicString from "magic-string";
import { boundNames, keyName, type Node, parseProgram } from "../locals/rewrite/syntax_tree.ts";
import { PromptError } from "./target.ts";

const TYPE = /^TS(?:TypeAnnotation|TypeParameter(?:Declaration|Instantiation))$/;
const ONLY_TYPES = /^TS(?:(?:Interface|TypeAlias)Declaration|Declare\w+|IndexSignature)$/;
const ASSERTION = /^TS(?:As|Satisfies|NonNull)Expression$/;
const MODIFIER = /\b(?:public|private|protected|readonly|override|abstract)\s+/g;

function childrenOf(node: Node): Node[] {
  return Object.entries(node).flatMap(([key, value]) => key === "comments" ? [] : value)
    .filter((child) => typeof child?.type === "string");
}

/** An enum as an object, in whose initialisers the earlier members are in scope. */
function enumCode(node: Node, code: (node: Node) => string): string {
  const members = (node.members ?? node.body.members).map(({ id, initializer }: Node) => {
    const name = JSON.stringify(keyName(id));
    return `$n = $e[${name}] = ${initializer ? code(initializer) : "$n + 1"};` +
      `if (typeof $n === "number") $e[$n] = ${name};` +
      (id.type === "Identifier" && /^[A-Z]/.test(id.name) ? `const ${id.name} = $n;` : "");
  });
  return `var ${node.id.name} = (($e, $n) => {${members.join("")} return $e; })({}, -1);`;
}

/** `source` without its types. What is not TypeScript is left for the next parser to judge. */
export function withoutTypes(source: string): string {
  let program: Node;
  try {
    program = parseProgram(source, "ts");
  } catch {
    return source;
  }
  const text = new MagicString(source);
  function drop(start: number, end: number, pattern: RegExp): void {
    for (const { 0: found, index } of source.slice(start, end).matchAll(pattern)) {
      text.remove(start + index, start + index + found.length);
    }
  }
  function code(node: Node): string {
    visit(node);
    return text.slice(node.start, node.end);
  }
  function assignProperties({ params, body }: Node): void {
    const names = params.filter(({ type }: Node) => type === "TSParameterProperty")
      .flatMap(boundNames).map(({ name }: Node) => `;this.${name} = ${name};`);
    const parent = body.body.find((one: Node) => one.expression?.callee?.type === "Super");
    text.appendLeft(parent?.end ?? body.start + 1, names.join(""));
  }
  function visit(node: Node): void {
    const { type, start, end } = node;
    if (TYPE.test(type)) return void text.remove(start, end);
    if (ONLY_TYPES.test(type) || node.declare || (node.abstract && node.key)) {
      return void text.overwrite(start, end, ";");
    }
    if (type === "TSEnumDeclaration") return void text.overwrite(start, end, enumCode(node, code));
    if (type === "TSModuleDeclaration") {
      throw new PromptError("SyntaxError: a namespace cannot be declared at the prompt");
    }
    if (ASSERTION.test(type) || type === "TSTypeAssertion") {
      if (type === "TSTypeAssertion") text.remove(start, node.expression.start);
      else text.remove(node.expression.end, end);
      return visit(node.expression);
    }
    if (type === "Identifier") drop(start, node.typeAnnotation?.start ?? end, /[?!]/g);
    if (type === "TSParameterProperty") drop(start, node.parameter.start, MODIFIER);
    if (/^Class/.test(type) && node.key) {
      drop(start, node.key.start, MODIFIER);
      if (node.optional || node.definite) drop(node.key.end, node.key.end + 2, /[?!]/g);
    } else if (node.abstract) drop(start, start + "abstract ".length, MODIFIER);
    if (node.implements?.length) {
      const keyword = source.lastIndexOf("implements", node.implements[0].start);
      text.remove(keyword, node.implements.at(-1).end);
    }
    childrenOf(node).forEach(visit);
    if (node.params?.[0]?.name === "this") {
      text.remove(node.params[0].start, node.params[1]?.start ?? node.params[0].end);
    }
    if (node.kind === "constructor") assignProperties(node);
  }
  visit(program);
  return text.toString();
}
