/** What the syntax of the running code says about a position in it. */
import { GENERATED_PREFIX } from "../../captures/code_map.ts";
import {
  boundNames,
  eachChild,
  hoisted,
  keyName,
  type Node,
  unwrap,
  withoutExport,
} from "../../locals/rewrite/syntax_tree.ts";

/** A variable that is in scope. */
export interface Binding {
  identifier: Node;
  kind: "const" | "import" | "code" | "variable";
  /** The offset from which it has a value. */
  from: number;
  /** The function, or the program, that declares it. */
  owner: Node;
}

/** Whether a node has a frame of its own when it runs. */
export function isFunction(node: Node): boolean {
  return /^(?:Function(?:Declaration|Expression)|ArrowFunctionExpression|StaticBlock)$|Method$/
    .test(node.type);
}

/** Whether a function is a module's top level: the program, or the wrapper of CommonJS. */
export function isTopLevel(node: Node): boolean {
  return node.type === "Program" || node.params?.[3]?.name === "__filename";
}

/** The nodes around an offset, outermost first. Engines put a return just after its node. */
export function pathTo(program: Node, offset: number): Node[] {
  const path = [program];
  for (;;) {
    let inner: Node | undefined;
    eachChild(path.at(-1)!, (child) => {
      if (child.start > offset || offset > child.end) return;
      if (!inner || child.start > inner.start) inner = child;
    });
    if (!inner) return path;
    path.push(inner);
  }
}

/** Whether `test` holds for a node or for one inside it, nested functions apart. */
export function contains(node: Node, test: (node: Node) => boolean): boolean {
  let found = test(node);
  eachChild(node, (child) => found ||= !isFunction(child) && contains(child, test));
  return found;
}

const isOurs = (node?: Node): boolean => node?.name?.startsWith?.(GENERATED_PREFIX) ?? false;

function onlyKeepsBooks(node: Node): boolean {
  if (node.type === "SequenceExpression") return node.expressions.every(onlyKeepsBooks);
  // What keeps added names out of stacks: `0 && ([] = [])`.
  if (node.left?.value === 0) return unwrap(node.right).left?.elements?.length === 0;
  if (node.type === "CallExpression") return isOurs(node.callee);
  if (node.type === "ParenthesizedExpression") return onlyKeepsBooks(node.expression);
  return node.type === "AssignmentExpression" && isOurs(node.left) &&
    /Literal|Identifier|Arrow|Unary/.test(node.right.type);
}

const ADDED: Record<string, ((node: Node, offset: number) => boolean) | undefined> = {
  CatchClause: (node, offset) => isOurs(node.param) && offset < node.end,
  TryStatement: (node, offset) =>
    isOurs(node.block.body[0]?.expression?.callee) ||
    (isOurs(node.handler?.param) && offset <= node.block.start),
  FunctionDeclaration: (node) => isOurs(node.id),
  VariableDeclaration: (node) => node.declarations.every((one: Node) => isOurs(one.id)),
  VariableDeclarator: (node) => isOurs(node.id),
  // `export {}` and `module.exports` tell Bun a module's format.
  ExportNamedDeclaration: (node) => !node.declaration && node.specifiers.length === 0,
  ExpressionStatement: ({ expression }) =>
    expression.object?.name === "module" || onlyKeepsBooks(expression),
};

/** Whether the `register` preload added the code at the end of `path`. */
export function isAdded(path: Node[], offset: number): boolean {
  return path.some((node) => offset < node.end && ADDED[node.type]?.(node, offset));
}

/** A member's key, without the decorators that a transpiler evaluates in front of it. */
export function ownKey(key: Node): Node {
  return unwrap(key).expressions?.at(-1) ?? key;
}

/** The variable in which the preload mirrors a block-scoped one, if it does. */
export function shadowOf({ owner, identifier }: Binding): string | undefined {
  let found: string | undefined;
  contains(owner.body.type ? owner.body : owner, ({ type, left, right, start }) => {
    const mirrors = type === "AssignmentExpression" && isOurs(left) && /\d$/.test(left.name) &&
      right.name === identifier.name && start > identifier.start;
    if (mirrors) found ??= left.name;
    return mirrors;
  });
  return found;
}

/** The name that the function at the end of `path` has, or takes from where it stands. */
export function functionName(path: Node[], written: (identifier: Node) => string): string {
  const around = path.filter((node) => node.type !== "ParenthesizedExpression");
  const [fn, parent] = [around.at(-1)!, around.at(-2)];
  if (isTopLevel(fn)) return "<module>";
  const holder = fn.kind === "constructor" ? around.at(-3)! : fn;
  const key = holder.id ?? fn.key ?? parent?.id ?? parent?.key ?? parent?.left;
  if (key?.type === "Identifier" && !fn.key) return written(key);
  return keyName(key && ownKey(key)) || "<anonymous>";
}

function declaredBy(statement: Node, owner: Node): Binding[] {
  const node = withoutExport(statement);
  const of = (names: Node[], kind: Binding["kind"], from = 0): Binding[] =>
    names.map((identifier) => ({ identifier, kind, from, owner }));
  if (node.type === "ImportDeclaration") {
    return of(node.specifiers.map((one: Node) => one.local), "import");
  }
  if (/^(?:Function|Class)Declaration$/.test(node.type)) return of(boundNames(node.id), "code");
  if (node.type !== "VariableDeclaration") return [];
  const kind = /let|var/.test(node.kind) ? "variable" : "const";
  return node.declarations.flatMap((one: Node) =>
    of(boundNames(one), kind, node.kind === "var" ? one.start : one.end)
  );
}

function scopeOf(node: Node, owner: Node): Binding[] {
  const parameters: Node[] = isTopLevel(node) ? [] : node.params ?? [node.param];
  const head = /^For/.test(node.type) ? [node.init ?? node.left] : [];
  const cases = node.cases?.flatMap((one: Node) => one.consequent) ?? [];
  const block: Node[] = Array.isArray(node.body) ? node.body : [];
  const vars = node === owner ? hoisted([node.body].flat()).filter((one) => one.kind) : [];
  return [
    ...parameters.flatMap((one) => boundNames(one ?? null))
      .map((identifier): Binding => ({ identifier, kind: "variable", from: 0, owner })),
    ...[...head, ...cases, ...block, ...vars].flatMap((one) => one ? declaredBy(one, owner) : []),
  ];
}

/** The variables that the scopes along `path` declare, outermost first. */
export function bindingsAlong(path: Node[]): Binding[] {
  let owner = path[0];
  return path.flatMap((node) => {
    if (isFunction(node)) owner = node;
    return scopeOf(node, owner);
  }).filter(({ identifier }) => !isOurs(identifier));
}
