/** JSC does not tell what a function returns. Where no one could notice, it is worked out twice. */
import type { Node } from "../../locals/rewrite/syntax_tree.ts";
import { AGENT } from "./agent_key.ts";
import { type Call, returning } from "./calls.ts";
import type { Engine } from "./engine.ts";

/** What stands for a value that only running the program's code again could tell. */
export const UNKNOWN_VALUE = "<unavailable on Bun>";

const PROMPT = `${AGENT}.prompt`;

/** Code for the value of `node` that has no effect, and throws rather than have one. */
function harmless(node: Node, source: string): string {
  const text = (part: Node): string => source.slice(part.start, part.end);
  const any = (part: Node): string => `(${harmless(part, source)})`;
  const plain = (part: Node): string => `${PROMPT}.primitive(${any(part)})`;
  const key = (part: Node, name: Node): string =>
    part.computed ? plain(name) : JSON.stringify(name.name ?? name.value);
  const forms: Record<string, (() => string | false) | undefined> = {
    ParenthesizedExpression: () => any(node.expression),
    UnaryExpression: () => node.operator !== "delete" && `${node.operator} ${plain(node.argument)}`,
    BinaryExpression: () =>
      /^[!=]==$/.test(node.operator)
        ? `${any(node.left)}${node.operator}${any(node.right)}`
        : `${plain(node.left)} ${node.operator} ${plain(node.right)}`,
    LogicalExpression: () => `${any(node.left)}${node.operator}${any(node.right)}`,
    ConditionalExpression: () => `${any(node.test)}?${any(node.consequent)}:${any(node.alternate)}`,
    MemberExpression: () =>
      node.property.type === "PrivateName"
        ? false
        : `${PROMPT}.member(${any(node.object)},${key(node, node.property)})`,
    ArrayExpression: () => `[${node.elements.map(any)}]`,
    ObjectExpression: () => `{${node.properties.map((one: Node) => harmless(one, source))}}`,
    ObjectProperty: () => `[${key(node, node.key)}]:${any(node.value)}`,
    TemplateLiteral: () =>
      node.quasis.map((quasi: Node, at: number) =>
        JSON.stringify(quasi.value.cooked) +
        (node.expressions[at] ? `+${plain(node.expressions[at])}` : "")
      ).join("+"),
  };
  const isAtom = /Literal$|^Identifier$|^(?:This|Function|ArrowFunction)Expression$/.test(
    node.type,
  );
  return (forms[node.type]?.() ?? (isAtom && text(node))) || `${PROMPT}.primitive({})`;
}

/** The value of an expression in a call, unless working it out could have an effect. */
export async function harmlessValue(
  engine: Engine,
  call: Call,
  value: Node | null,
): Promise<string | undefined> {
  if (!value) return "undefined";
  try {
    return await engine.ask(`returned(${harmless(value, call.script.source)}, false)`, call);
  } catch {
    return undefined;
  }
}

/** The value of the `return` statement that `call` is about to run. */
export async function foreseenValue(engine: Engine, call: Call): Promise<string> {
  const node = returning(call)!;
  const value: Node | null = node.type === "ReturnStatement" ? node.argument : node;
  return await harmlessValue(engine, call, value) ?? UNKNOWN_VALUE;
}
