/** Which code is sure not to throw, whatever values it gets. Any doubt counts as a throw. */
import type { Cursor } from "./plan.ts";
import { type Node, unwrap } from "./syntax_tree.ts";

const ONLY_LEADS_ON = /^(?:Block|Empty|Break|Continue|Debugger|Try)Statement$|^Function|^TS/;
const LITERAL = /^(?:Numeric|String|Boolean|Null|BigInt)Literal$|FunctionExpression$/;

const isLiteral = (node: Node | null): boolean => !node || LITERAL.test(node.type);

/** Whether a statement's own code, less the statements inside it, needs a point. */
export function statementCanThrow(node: Node): boolean {
  if (node.type === "ReturnStatement") return !isLiteral(node.argument);
  if (node.type !== "VariableDeclaration") return !ONLY_LEADS_ON.test(node.type);
  return node.declarations.some((one: Node) =>
    one.id.type !== "Identifier" || !isLiteral(one.init)
  );
}

type Parts = readonly (Node | null)[];

/** Other operators convert their operands, which throws for a symbol and runs an object's code. */
function comparesOnly({ operator, left, right }: Node): boolean {
  const withNull = left.type === "NullLiteral" || right.type === "NullLiteral";
  return /^[=!]==$/.test(operator) || (/^[=!]=$/.test(operator) && withNull);
}

/** For each kind of node that cannot throw by itself, the parts that still may. */
const PARTS: Record<string, ((node: Node) => Parts | false) | undefined> = {
  ArrayExpression: (node) => node.elements,
  BinaryExpression: (node) => comparesOnly(node) && [node.left, node.right],
  BlockStatement: (node) => node.body,
  BreakStatement: () => [],
  ConditionalExpression: (node) => [node.test, node.consequent, node.alternate],
  EmptyStatement: () => [],
  IfStatement: (node) => [node.test, node.consequent, node.alternate],
  LogicalExpression: (node) => [node.left, node.right],
  ObjectExpression: (node) => node.properties,
  ObjectMethod: (node) => !node.computed && [],
  ObjectProperty: (node) => !node.computed && [node.value],
  ReturnStatement: (node) => [node.argument],
  SwitchCase: (node) => [node.test, ...node.consequent],
  SwitchStatement: (node) => [node.discriminant, ...node.cases],
  UnaryExpression: ({ operator, argument }) =>
    (/^(?:!|typeof|void)$/.test(operator) || argument.type === "NumericLiteral") && [argument],
};

/**
 * Whether a function needs a wrapper. Its body is its statements or its one expression, and the
 * cursor is inside it.
 */
export function bodyCanThrow(fn: Node, body: readonly Node[], { frame, scope }: Cursor): boolean {
  const parameters: Node[] = fn.params ?? [];
  // A generator's `return` may await, and Bun blames the body for a pattern that fails.
  if (fn.generator || parameters.some(({ type }) => type !== "Identifier")) return true;
  // Any other name may be uninitialised, or a getter of the global object.
  const readable = new Set<string>(parameters.map(({ name }) => name));
  if (!scope.lookup("undefined")) readable.add("undefined");

  function isSafe(part: Node | null): boolean {
    const node = part && unwrap(part);
    if (!node || isLiteral(node)) return true;
    if (node.type === "Identifier") return readable.has(node.name);
    if (node.type === "ThisExpression") return frame.self === "plain";
    const parts = PARTS[node.type]?.(node);
    return parts ? parts.every(isSafe) : false;
  }

  // Only here, since a declaration in an inner block could hide a readable name.
  function declaresSafely({ kind, declarations, declare }: Node): boolean {
    return !declare && !kind.includes("using") &&
      declarations.every(({ id, init }: Node) =>
        id.type === "Identifier" && isSafe(init) && readable.add(id.name)
      );
  }

  return !body.every((node) =>
    node.type === "VariableDeclaration" ? declaresSafely(node) : isSafe(node)
  );
}
