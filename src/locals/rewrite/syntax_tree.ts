/** Parsing, and the questions that the rewrite asks of a syntax tree. */
import { parse, type ParserPlugin } from "@babel/parser";

/** A node of Babel's tree. Its other members depend on `type`. */
export interface Node {
  type: string;
  start: number;
  end: number;
  loc: { start: Position; end: Position };
  // deno-lint-ignore no-explicit-any
  [member: string]: any;
}

/** The line counts from 1, the column from 0. */
export interface Position {
  line: number;
  column: number;
}

/** What a module is written in. `js` may hold JSX too. */
export type Syntax = "js" | "ts" | "tsx";

const PLUGINS: Record<Syntax, ParserPlugin[]> = {
  js: ["jsx"],
  ts: ["typescript"],
  tsx: ["typescript", "jsx"],
};

/** The tree of an ES module or a CommonJS one. */
export function parseProgram(source: string, syntax: Syntax): Node {
  const dialects: ParserPlugin[] = ["decorators"];
  if (source.includes("@")) dialects.push("decorators-legacy");
  let firstError: unknown;
  // A module first: read as a script, `await` at the end of a line would be a statement of its own.
  for (const sourceType of ["module", "script"] as const) {
    for (const decorators of dialects) {
      try {
        const { program, comments } = parse(source, {
          sourceType,
          allowReturnOutsideFunction: true,
          allowNewTargetOutsideFunction: true,
          allowUndeclaredExports: true,
          attachComment: false,
          createParenthesizedExpressions: true,
          plugins: [...PLUGINS[syntax], decorators, "decoratorAutoAccessors"],
        });
        return Object.assign(program, { comments }) as unknown as Node;
      } catch (error) {
        firstError ??= error;
      }
    }
  }
  throw firstError;
}

const NO_CODE = new Set([
  "loc",
  "comments",
  "extra",
  "typeAnnotation",
  "typeParameters",
  "typeArguments",
  "returnType",
  "superTypeParameters",
  "superTypeArguments",
  "implements",
  "label",
  "meta",
  "closingElement",
]);

/** Calls `visit` on each child that holds code, and so not on types or on the names of members. */
export function eachChild(node: Node, visit: (child: Node) => void): void {
  for (const key in node) {
    const child = node[key];
    if (typeof child !== "object" || child === null || NO_CODE.has(key)) continue;
    if ((key === "key" || key === "property") && !node.computed) continue;
    if (Array.isArray(child)) {
      for (const item of child) if (item) visit(item);
    } else if (typeof child.type === "string") visit(child);
  }
}

/** Whether a node, or any code inside it, passes a test. It does not look at what `skips` names. */
export function contains(node: Node, test: (node: Node) => boolean, skips?: RegExp): boolean {
  if (skips?.test(node.type)) return false;
  let found = test(node);
  eachChild(node, (child) => found ||= contains(child, test, skips));
  return found;
}

const TRANSPARENT = new Set([
  "ParenthesizedExpression",
  "TSAsExpression",
  "TSSatisfiesExpression",
  "TSNonNullExpression",
  "TSTypeAssertion",
]);

/** An expression without the parentheses and type assertions around it. */
export function unwrap(node: Node): Node {
  while (TRANSPARENT.has(node.type)) node = node.expression;
  return node;
}

const PATTERN_PARTS: Record<string, ((node: Node) => (Node | null)[]) | undefined> = {
  ObjectPattern: (node) => node.properties,
  ObjectProperty: (node) => [node.value],
  ArrayPattern: (node) => node.elements,
  AssignmentPattern: (node) => [node.left],
  RestElement: (node) => [node.argument],
  TSParameterProperty: (node) => [node.parameter],
  VariableDeclaration: (node) => node.declarations,
  VariableDeclarator: (node) => [node.id],
};

/** The identifiers that a pattern, a declaration or an assignment's left side binds. */
export function boundNames(pattern: Node | null): Node[] {
  return addBoundNames([], pattern);
}

function addBoundNames(found: Node[], pattern: Node | null): Node[] {
  if (!pattern) return found;
  const node = unwrap(pattern);
  if (node.type !== "Identifier") PATTERN_PARTS[node.type]?.(node).reduce(addBoundNames, found);
  else if (node.name !== "this") found.push(node);
  return found;
}

/** A statement without the `export` before it. */
export function withoutExport(node: Node): Node {
  return node.type.startsWith("Export") && node.declaration ? node.declaration : node;
}

/** Where a statement starts, which for a class may be at a decorator before `export`. */
export function startOf(node: Node): number {
  return Math.min(node.start, withoutExport(node).decorators?.[0]?.start ?? Infinity);
}

/** For each kind of node that can hold a declaration, the members that can. */
const STATEMENT_PARTS: Record<string, string[] | undefined> = {
  BlockStatement: ["body"],
  CatchClause: ["body"],
  DoWhileStatement: ["body"],
  ExportNamedDeclaration: ["declaration"],
  ForInStatement: ["body", "left"],
  ForOfStatement: ["body", "left"],
  ForStatement: ["body", "init"],
  IfStatement: ["consequent", "alternate"],
  LabeledStatement: ["body"],
  SwitchCase: ["consequent"],
  SwitchStatement: ["cases"],
  TryStatement: ["block", "handler", "finalizer"],
  WhileStatement: ["body"],
  WithStatement: ["body"],
};

/** The `var` and function declarations among some statements, at any depth of blocks. */
export function hoisted(statements: readonly Node[], found: Node[] = []): Node[] {
  for (const node of statements) {
    if (node.type === "FunctionDeclaration" || node.kind === "var") found.push(node);
    STATEMENT_PARTS[node.type]?.forEach((key) => {
      const part: Node | Node[] | null = node[key];
      if (part) hoisted(Array.isArray(part) ? part : [part], found);
    });
  }
  return found;
}

/** The name that a key or an assignment's left side gives to a function. */
export function keyName(key: Node | undefined): string {
  if (key?.type === "PrivateName") return `#${key.id.name}`;
  if (key?.type === "MemberExpression") return key.computed ? "" : keyName(key.property);
  return key?.type === "StringLiteral" ? key.value : key?.name ?? "";
}
