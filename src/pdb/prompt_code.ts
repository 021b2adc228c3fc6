/** Makes what is typed at the prompt fit for an engine's one-shot evaluation. */
import { boundNames, eachChild, type Node, parseProgram } from "../locals/rewrite/syntax_tree.ts";
import { PromptError } from "./target.ts";
import { withoutTypes } from "./without_types.ts";

/** Code from the prompt, with each declaration turned into an assignment. */
export interface PromptCode {
  /** Statements to run first; empty if there are none. */
  statements: string;
  /** The expression whose value is shown. An assignment or a declaration shows `undefined`. */
  expression: string;
  /**
   * The names that it declares. One that the frame has already is assigned there, which is how a
   * function is redefined; the target must provide the others, and keep them.
   */
  declared: string[];
  /** Whether it has an `await` outside any function. */
  awaits: boolean;
}

function parse(source: string): [string, Node[]] {
  // At a prompt, `{ a: 1 }` is an object rather than a block.
  const readings = /^\s*\{/.test(source) ? [`(${source}\n)`, source] : [source];
  let failure: unknown;
  for (const reading of readings) {
    const text = withoutTypes(reading);
    try {
      const { body, directives } = parseProgram(text, "js");
      return [text, [...directives, ...body]];
    } catch (error) {
      failure = error;
    }
  }
  // Read as JavaScript, broken TypeScript would be blamed for its first type.
  try {
    parseProgram(source, "ts");
  } catch (error) {
    if ((error as { pos: number }).pos > (failure as { pos: number }).pos) failure = error;
  }
  throw new PromptError(`SyntaxError: ${(failure as Error).message}`);
}

function hasAwait(node: Node): boolean {
  let found = node.type === "AwaitExpression" || node.await === true;
  if (!/Function|Method/.test(node.type)) eachChild(node, (child) => found ||= hasAwait(child));
  return found;
}

/** Reads a line from the prompt. Throws a `PromptError` if it is neither TypeScript nor JavaScript. */
export function promptCode(typed: string): PromptCode {
  const [source, nodes] = parse(typed);
  const text = (node: Node): string => source.slice(node.start, node.end);
  const declared: string[] = [];
  const statement = (node: Node): string => {
    if (/^(?:Import|Export|Return)/.test(node.type)) {
      throw new PromptError(
        `SyntaxError: ${text(node).split(/\W/)[0]} cannot be used at the prompt`,
      );
    }
    if (/^(?:Function|Class)Declaration$/.test(node.type)) {
      declared.push(node.id.name);
      return `${node.id.name} = ${text(node)};`;
    }
    if (node.type !== "VariableDeclaration") return `${text(node)};`;
    declared.push(...boundNames(node).map(({ name }) => name));
    return node.declarations.map((one: Node) => `(${text(one)}${one.init ? "" : " = void 0"});`)
      .join("");
  };
  const last = nodes.at(-1);
  const value: Node | undefined = last?.type === "Directive" ? last.value : last?.expression;
  const shown = typeof value === "object" && value.type !== "AssignmentExpression";
  const statements = (shown ? nodes.slice(0, -1) : nodes).map(statement).join("\n");
  // As in Python, assigning to a new name makes it.
  if (value?.type === "AssignmentExpression" && value.operator === "=") {
    declared.push(...boundNames(value.left).map(({ name }) => name));
  }
  const expression = shown ? `(${text(value)})` : "void 0";
  return { statements, expression, declared, awaits: nodes.some(hasAwait) };
}
