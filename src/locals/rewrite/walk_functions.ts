/** Functions and classes: each body becomes a frame, wrapped in a `try`. */
import type { MappedFunction } from "../../captures/code_map.ts";
import { planClassName } from "./built_code.ts";
import { bodyCanThrow } from "./can_throw.ts";
import { frameVariables, passOn } from "./generated_code.ts";
import { planPrivateReader } from "./private_reader.ts";
import { Frame, lexicalNames, Scope } from "./scopes.ts";
import {
  boundNames,
  contains,
  eachChild,
  hoisted,
  keyName,
  type Node,
  startOf,
} from "./syntax_tree.ts";
import type { Rules, Walk } from "./walk.ts";

/** How a function came to be visited. */
interface Context {
  name: string;
  /** For a constructor, its class. */
  constructs?: Node;
  /** For a method, the name of its class and a dot. */
  owner?: string;
}

/** Inside a `try`, a function declaration is block-scoped, which matters only if its name clashes. */
function survivesBlock(
  statements: readonly Node[],
  parameters: readonly Node[],
  frame: Frame,
): boolean {
  const functions = statements.filter((node) => node.type === "FunctionDeclaration");
  if (functions.length === 0) return true;
  const declared = [...parameters, ...hoisted(statements).map((node) => node.id ?? node)];
  const counts = new Map<string, number>();
  for (const { name } of declared.flatMap(boundNames)) {
    counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  return !frame.usesEval && functions.every(({ id }) => counts.get(id.name) === 1);
}

/**
 * The index of the first statement that may go in the `try`. A TypeScript compiler puts field
 * initialisers after a `super()` call that it expects at the top of the constructor.
 */
function firstWrappable(statements: readonly Node[], fn: Node, type: Node | undefined): number {
  const addsCode = type?.superClass && (type.decorators?.length > 0 ||
    fn.params.some((parameter: Node) => parameter.type === "TSParameterProperty") ||
    type.body.body.some((member: Node) => /Property$/.test(member.type) || member.decorators));
  if (!addsCode) return 0;
  return statements.findIndex((node) => node.expression?.callee?.type === "Super") + 1;
}

/** Plans the `try` around a frame's code, from `start` to `end`. */
export function wrapFrame(
  { plan }: Walk,
  [start, end]: [number, number],
  shape: (variables: string, handler: string) => [string, string],
  endsFunction?: boolean,
): void {
  const { frame } = plan.at;
  frame.wrapped &&= frame.firstPoint >= 0;
  const [site, values] = plan.addSite(frame.points, { exit: 1 });
  plan.edit(
    start,
    end,
    () => shape(frameVariables(frame), passOn(plan.dialect, frame, site, values())),
    endsFunction,
  );
}

function blockBody(walk: Walk, fn: Node, statements: Node[], context: Context): void {
  const { plan } = walk;
  const { frame } = plan.at;
  const parameters: Node[] = fn.params ?? [];
  const first = plan.typescript ? firstWrappable(statements, fn, context.constructs) : 0;
  const [early, late] = [statements.slice(0, first), statements.slice(first)];
  plan.declareVars(statements, "direct");
  plan.inScope(() => {
    plan.declareBlock(statements);
    plan.watchFunctions(statements);
    walk.visitStatements(statements);
    frame.wrapped &&= bodyCanThrow(fn, statements, plan.at);
  });
  const lateNames = new Set(early.length > 0 ? lexicalNames(late).map(([id]) => id.name) : []);
  const isLateName = ({ type, name }: Node): boolean =>
    type === "Identifier" && lateNames.has(name);
  frame.wrapped &&= late.length > 0 && survivesBlock(statements, parameters, frame) &&
    !early.some((node) => contains(node, isLateName)) &&
    !fn.body.directives?.some((directive: Node) => directive.value.value === "use asm");
  if (!frame.wrapped) return;
  const range: [number, number] = [startOf(late[0]), late.at(-1)!.end];
  wrapFrame(walk, range, (variables, handler) => [`;var ${variables};try{`, `}${handler}`]);
}

function expressionBody(walk: Walk, fn: Node): void {
  const { plan } = walk;
  const body: Node = fn.body;
  plan.startPoint(body.loc.start, body.loc.end);
  walk.visit(body);
  plan.at.frame.wrapped &&= bodyCanThrow(fn, [body], plan.at);
  if (!plan.at.frame.wrapped) return;
  wrapFrame(walk, [body.start, body.end], (variables, handler) => [
    `{var ${variables};try{return(`,
    `)}${handler}}`,
  ], true);
}

/** Visits code that runs in no frame of ours, such as a default value or a field's initialiser. */
function detached(walk: Walk, inheritedSelf: Frame["self"], work: () => void): void {
  const frame = Object.assign(new Frame(-1, false), { inheritedSelf });
  walk.plan.within({ frame, link: -1, point: -1, loops: [] }, work);
}

/** Visits a function of any kind, or a static block. */
export function visitFunction(walk: Walk, fn: Node, context: Context): void {
  const { plan } = walk;
  const outer = plan.at.frame;
  const place = plan.source.place(fn.loc.start);
  const { file = -1, line = 0 } = place ?? {};
  const name = fn.id ? plan.source.name(fn.id) ?? fn.id.name : context.name;
  if (name === "") plan.anonymousEnds.push(fn.end);
  const lastLine = plan.lastLine(line, fn.loc.end);
  const mapped: MappedFunction = {
    name,
    prefix: !plan.built ? undefined : context.constructs ? "new " : context.owner,
    file,
    line,
    lastLine,
    async: fn.async || plan.handlers.has(fn) ? 1 : undefined,
    handles: plan.handlers.get(fn),
  };
  const frame = new Frame(plan.map.functions.push(mapped) - 1, place !== undefined);
  // A generator outlives the statements that resume it, so its start tells nothing of its caller.
  frame.notesStart = fn.async === true && !fn.generator;
  if (fn.type === "FunctionDeclaration" && fn.id) {
    frame.declaredAs = plan.at.scope.bindings.get(fn.id.name);
  }
  frame.firstParameter = fn.params?.[0]?.name;
  if (fn.type === "ArrowFunctionExpression") {
    frame.inheritedSelf = outer.self === "none" ? outer.inheritedSelf : outer.self;
  } else if (plan.testArguments.has(fn)) {
    // Its `this` is the runner's large context, which is worth showing only to a test that uses it.
    frame.inheritedSelf = "plain";
  } else frame.self = context.constructs?.superClass ? "unsure" : "plain";

  const ownName = new Scope(plan.at.scope);
  plan.within({ frame, scope: ownName, link: -1, point: -1, loops: [] }, () => {
    if (fn.type === "FunctionExpression" && fn.id) plan.declare(fn.id, "code");
    plan.at.scope = new Scope(ownName);
    for (const parameter of fn.params ?? []) {
      for (const identifier of boundNames(parameter)) plan.declare(identifier, "direct");
      plan.initialise(parameter);
    }
    detached(walk, "unsure", () => fn.params?.forEach((node: Node) => walk.visit(node)));
    if (Array.isArray(fn.body)) blockBody(walk, fn, fn.body, context);
    else if (fn.body.type === "BlockStatement") blockBody(walk, fn, fn.body.body, context);
    else expressionBody(walk, fn);
    const pattern = fn.params?.find((one: Node) =>
      /^(?:Object|Array)Pattern$/.test((one.left ?? one).type)
    );
    const at = pattern && frame.wrapped && plan.host === "bun" &&
      plan.source.place(pattern.loc.start);
    if (at) mapped.pattern = [at.line, at.column];
    // These await without the keyword: at a `return`, and at the end of a block.
    if ((fn.async && fn.generator) || frame.disposesAsync) {
      for (const point of frame.points) point.awaits = 1;
    }
  });
}

function visitMember(walk: Walk, member: Node, constructs?: Node, className: string = ""): void {
  for (const decorator of member.decorators ?? []) walk.visit(decorator);
  if (member.computed) walk.visit(member.key);
  const name = member.computed ? "" : keyName(member.key);
  if (member.kind === "constructor" && member.body) {
    visitFunction(walk, member, { name: className, constructs });
  } else if (member.body) {
    visitFunction(walk, member, { name, owner: className && `${className}.` });
  } else if (member.value) detached(walk, "plain", () => walk.visitNamed(member.value, name));
}

/** Visits a class, which is called `name` unless it has a name of its own. */
export function visitClass(walk: Walk, type: Node, name: string): void {
  const { plan } = walk;
  for (const decorator of type.decorators ?? []) walk.visit(decorator);
  plan.inScope(() => {
    if (type.id) plan.declare(type.id, "code");
    if (type.superClass) walk.visit(type.superClass);
    for (const member of type.body.body) visitMember(walk, member, type, type.id?.name ?? name);
  });
  planPrivateReader(plan, type);
  if (plan.built) planClassName(plan, type, type.id?.name ?? name);
}

const anyFunction = (walk: Walk, node: Node): void => visitFunction(walk, node, { name: "" });
const anyClass = (walk: Walk, node: Node): void => visitClass(walk, node, "");

/** The rules for functions, classes and namespaces. */
export const FUNCTIONS: Rules = {
  FunctionDeclaration: anyFunction,
  FunctionExpression: anyFunction,
  ArrowFunctionExpression: anyFunction,
  ObjectMethod: (walk, node) => visitMember(walk, node),
  ClassDeclaration: anyClass,
  ClassExpression: anyClass,
  TSEnumDeclaration: (walk, node) =>
    detached(walk, "none", () => eachChild(node, (child) => walk.visit(child))),
  TSModuleDeclaration: (walk, node) => walk.visit(node.body),
  TSModuleBlock: (walk, node) =>
    detached(walk, "none", () =>
      walk.plan.inScope(() => {
        walk.plan.declareVars(node.body, "direct");
        walk.plan.declareBlock(node.body, "direct");
        for (const statement of node.body) walk.visit(statement);
      })),
};
