/** Code whose text or position a runtime reads, and which must so stay exactly as it was written. */
import { lineStart } from "./placement.ts";
import type { Plan } from "./plan.ts";
import { keyName, type Node, unwrap } from "./syntax_tree.ts";

const ASSERT_MODULE = /^(?:node:)?assert(?:\/strict)?$/;
/** Also as compilers spell it: `assert_1.default`, `import_node_assert.ok`. */
const ASSERT_CALLEE = /(?:^|\.)(?:\w*assert\w*(?:\.default)?(?:\.strict)?(?:\.ok)?|ok|strict)$/;
const STRICT_CALLEE = /^\w*strict_?\d*\.(?:default|ok)$/;
const SNAPSHOT_MATCHER = /^to(?:Match|ThrowErrorMatching)InlineSnapshot$/;
/** Longer lines in transpiled code are a compiler's, and mean nothing in the file on disk. */
const LONGEST_WRITTEN_LINE = 200;

/** A callee as a dotted name, such as `assert.ok`; empty if it is no name. */
function pathOf(callee: Node): string {
  const node = unwrap(callee);
  if (node.type === "SequenceExpression") return pathOf(node.expressions.at(-1));
  if (node.type === "CallExpression") return requiredName(node) ?? "";
  if (!node.object) return node.name ?? "";
  return `${pathOf(node.object)}.${keyName(node)}`;
}

function requiredName(node: Node | null | undefined): string | undefined {
  return node?.callee?.name === "require" ? node.arguments[0]?.value : undefined;
}

/** The names under which a module has `node:assert`, or its `ok`. */
export function assertNames(statements: readonly Node[]): Set<string> {
  const isAssert = (name?: string): boolean => /^(?:default|ok|strict)$/.test(name ?? "default");
  return new Set(statements.flatMap((node): string[] => {
    if (node.type === "ImportDeclaration" && ASSERT_MODULE.test(node.source.value)) {
      return node.specifiers.filter((one: Node) => isAssert(one.imported?.name))
        .map((one: Node) => one.local.name);
    }
    return (node.declarations ?? []).flatMap(({ id, init }: Node): string[] => {
      if (!ASSERT_MODULE.test(requiredName(init?.object ?? init) ?? "")) return [];
      if (id.name) return [id.name];
      return (id.properties ?? []).filter((one: Node) => one.key && isAssert(one.key.name))
        .map((one: Node) => one.value.name);
    });
  }));
}

/** With no message, `assert` quotes its own call. */
function keepAssertion(plan: Plan, call: Node, path: string): void {
  const [root, ...members] = path.split(".");
  const isAssert = ASSERT_CALLEE.test(path) || STRICT_CALLEE.test(path) ||
    (plan.assertNames.has(root) && members.every((name) => /^(?:ok|strict)$/.test(name)));
  if (!isAssert || /^(?:String|Template)Literal$/.test(call.arguments[1]?.type ?? "")) return;
  const start = lineStart(plan.text, call.start);
  const isCompiled = plan.source.map && call.start - start > LONGEST_WRITTEN_LINE;
  // Deno quotes the code that runs. Node 20 looks up the column in the file.
  plan.keep(plan.host === "node" && !isCompiled ? start : call.start + 1, call.end);
}

/** Node finds a CommonJS module's exports in its text, and knows a getter only in one spelling. */
function keepExportGetter(plan: Plan, { arguments: [target, , descriptor] }: Node): void {
  if (!target || !/^(?:module\.)?exports$/.test(pathOf(target))) return;
  const getter = descriptor?.properties?.find((one: Node) => keyName(one.key) === "get");
  if (getter) plan.keep(getter.start, getter.end);
}

/** Keeps a call as it is, if the runtime will read it. */
export function keepIfRead(plan: Plan, call: Node): void {
  const { property } = call.callee;
  if (plan.host === "bun") {
    // Bun writes the snapshot into the file, at the matcher's line and column.
    if (SNAPSHOT_MATCHER.test(property?.name ?? "")) {
      plan.keep(lineStart(plan.text, property.start), property.end);
    }
    return;
  }
  const path = pathOf(call.callee);
  if (path === "Object.defineProperty") keepExportGetter(plan, call);
  else keepAssertion(plan, call, path);
}

/** Whether a statement is a compiler's `export *`, which Node's scan sees only at the top level. */
export function isStarExport({ expression }: Node, text: string): boolean {
  if (expression?.type !== "CallExpression") return false;
  const { callee } = expression;
  if (/(?:^|\.)__export(?:Star)?$/.test(pathOf(callee))) return true;
  return keyName(callee) === "forEach" && callee.object.type === "CallExpression" &&
    pathOf(callee.object.callee) === "Object.keys" &&
    /\bexports\b/.test(text.slice(callee.end, expression.end));
}
