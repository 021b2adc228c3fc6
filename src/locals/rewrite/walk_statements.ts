/** Statements: each is marked as a point, and each declaration is mirrored. */
import type { Point } from "../../captures/code_map.ts";
import { statementCanThrow } from "./can_throw.ts";
import { betweenDeclarators, forget, mirrors, NOTE_WAIT, POINT } from "./generated_code.ts";
import type { Cursor } from "./plan.ts";
import type { Binding } from "./scopes.ts";
import {
  boundNames,
  contains,
  keyName,
  type Node,
  type Position,
  startOf,
  unwrap,
} from "./syntax_tree.ts";
import type { Rules, Walk } from "./walk.ts";
import { visitForEffect, visitQuoted } from "./walk_expressions.ts";
import { tryStatement } from "./walk_try.ts";

/** Where a statement's own code ends and the statements inside it begin. */
function endOfHead(node: Node): Position {
  if (node.type === "LabeledStatement") return endOfHead(node.body);
  if (!/^(?:If|For|While|Switch)/.test(node.type)) return node.loc.end;
  return (node.update ?? node.test ?? node.right ?? node.discriminant ?? node.init ?? node).loc.end;
}

const runsCode = ({ type }: Node): boolean =>
  /^(?:(?:Optional)?Call|New|Await|Yield|TaggedTemplate)Expression$/.test(type);

function thrownKind(operand: Node, { frame, scope }: Cursor): Point["throws"] {
  if (operand.type === "Identifier" && scope.lookup(operand.name)?.frame === frame) {
    return operand.name === frame.firstParameter ? "parameter" : "local";
  }
  return contains(operand, runsCode) ? "result" : "value";
}

/** The reason for a `throw` is in its condition, and a reader takes one line for one statement. */
function inheritOuters(point: Point, guard: Point | undefined): void {
  if (guard?.fn !== point.fn || !guard.outers) return;
  if (point.throws || point.line === guard.lastLine) point.outers = [...guard.outers];
}

/** Visits a statement, and marks that the frame has reached it. */
export function visitStatement(walk: Walk, node: Node): void {
  const { plan } = walk;
  const marked = statementCanThrow(node) && plan.startPoint(node.loc.start, endOfHead(node));
  const { point, frame, loops } = plan.at;
  if (marked && node.type === "ThrowStatement") {
    plan.map.points[point].throws = thrownKind(unwrap(node.argument), plan.at);
    plan.thrown.add(unwrap(node.argument));
  }
  if (marked) inheritOuters(plan.map.points[point], plan.at.guard);
  walk.visit(node);
  const startsThere = point === frame.firstPoint && loops.length === 0;
  // The leading semicolon ends a statement that the source left open.
  let mark = node.type === "ExpressionStatement" ? ";" : "";
  if (marked && !startsThere) {
    const waits = frame.notesWaits && plan.map.points[point].awaits === 1;
    frame.waitsLater ||= waits;
    mark = `;${POINT}=${point}${waits ? `,${NOTE_WAIT}` : ""};`;
  }
  if (mark) plan.edit(startOf(node), node.end, () => [mark, ""]);
}

/** Visits the one statement under an `if` or a loop, with braces so that code can be added to it. */
function visitBody(walk: Walk, node: Node, first?: () => string[], last?: string): void {
  walk.plan.within({}, () => visitStatement(walk, node));
  if (node.type === "FunctionDeclaration" || (node.type === "BlockStatement" && !first)) return;
  walk.plan.edit(node.start, node.end, () => [`{${first?.().join() ?? ""};`, `;${last ?? ""}}`]);
}

/** Visits a loop's body. The loop's head, the present point, runs again after each turn. */
function visitLoopBody(walk: Walk, node: Node, labels: string[], fresh: () => Binding[]): void {
  const { frame, point, loops } = walk.plan.at;
  frame.hasLoop = true;
  walk.plan.within({ loops: [...loops, { labels, point }] }, () => {
    visitBody(walk, node.body, () => mirrors(fresh()), point < 0 ? "" : `${POINT}=${point}`);
  });
}

/**
 * Visits a declaration, and returns the variables whose shadows are still to be set. With
 * `thenPoint`, it leaves none, and ends at a new point over that range.
 */
function visitDeclaration(walk: Walk, node: Node, thenPoint?: [Position, Position]): Binding[] {
  const { plan } = walk;
  let pending: Binding[] = [];
  plan.at.frame.disposesAsync ||= node.kind === "await using";
  node.declarations.forEach((declarator: Node, index: number) => {
    if (declarator.id.type !== "Identifier") walk.visit(declarator.id);
    if (declarator.id.type !== "Identifier" && declarator.init) visitQuoted(walk, declarator.init);
    else if (declarator.init) walk.visitNamed(declarator.init, keyName(declarator.id));
    pending.push(...plan.initialise(declarator.id));
    const next: Node | undefined = node.declarations[index + 1];
    const range = next ? [next.loc.start, next.loc.end] : thenPoint;
    const { frame } = plan.at;
    if (!range || !frame.wrapped || node.kind.includes("using")) return;
    plan.startPoint(range[0], range[1]);
    const [done, { point }] = [pending, plan.at];
    pending = [];
    plan.edit(declarator.start, declarator.end, () => [
      "",
      betweenDeclarators(declarator.start, [...mirrors(done), `${POINT}=${point}`]),
    ]);
  });
  return pending;
}

function forLoop(walk: Walk, node: Node, labels: string[]): void {
  const { plan } = walk;
  plan.inScope(() => {
    const declares = node.init?.type === "VariableDeclaration";
    let pending: Binding[] = [];
    if (declares) {
      plan.declareBlock([node.init]);
      pending = visitDeclaration(walk, node.init, [node.loc.start, endOfHead(node)]);
    } else if (node.init) visitForEffect(walk, node.init);
    if (node.test) walk.visit(node.test);
    if (node.update) visitForEffect(walk, node.update);
    // Each turn has variables of its own, and a lazy shadow would read the first turn's.
    const own = [...plan.at.scope.bindings.values()];
    const lazy = (): Binding[] => own.filter((binding) => binding.lazy);
    for (const part of [node.test, node.update].filter(Boolean)) {
      plan.edit(part.start, part.end, () => [[...mirrors(lazy()), ""].join(), ""]);
    }
    visitLoopBody(walk, node, labels, () => node.test ? pending : [...pending, ...lazy()]);
  });
}

function forEachLoop(walk: Walk, node: Node, labels: string[]): void {
  const { plan } = walk;
  if (node.await) walk.noteAwait();
  visitQuoted(walk, node.right);
  plan.inScope(() => {
    plan.declareBlock([node.left]);
    walk.visit(node.left.declarations?.[0].id ?? node.left);
    const { frame, scope } = plan.at;
    const assigned = scope.boundBy(node.left);
    for (const binding of assigned) binding.lazy ||= binding.frame !== frame;
    if (node.left.declarations) plan.initialise(node.left);
    visitLoopBody(walk, node, labels, () => assigned.filter((binding) => binding.frame === frame));
  });
}

const LOOPS: Record<string, (walk: Walk, node: Node, labels: string[]) => void> = {
  ForStatement: forLoop,
  ForInStatement: forEachLoop,
  ForOfStatement: forEachLoop,
  WhileStatement(walk, node, labels): void {
    walk.visit(node.test);
    visitLoopBody(walk, node, labels, () => []);
  },
  DoWhileStatement(walk, node, labels): void {
    walk.plan.startPoint(node.test.loc.start, node.test.loc.end);
    walk.visit(node.test);
    visitLoopBody(walk, node, labels, () => []);
  },
};

function labelled(walk: Walk, node: Node): void {
  const labels: string[] = [];
  for (; node.type === "LabeledStatement"; node = node.body) labels.push(node.label.name);
  if (node.type === "FunctionDeclaration") {
    throw new SyntaxError("a labelled function would be hoisted differently");
  }
  if (node.type in LOOPS) LOOPS[node.type](walk, node, labels);
  else if (node.type === "BlockStatement") walk.visit(node);
  else visitBody(walk, node);
}

/** Each `else if` is marked inside its test, since braces would nest as deep as the chain is long. */
function ifChain(walk: Walk, node: Node): void {
  const { plan } = walk;
  const { guard } = plan.at;
  function branch(body: Node): void {
    plan.at.guard = plan.map.points[plan.at.point];
    visitBody(walk, body);
    plan.at.guard = guard;
  }
  walk.visit(node.test);
  branch(node.consequent);
  while (node.alternate?.type === "IfStatement") {
    node = node.alternate;
    const marked = plan.startPoint(node.loc.start, node.test.loc.end);
    const { point } = plan.at;
    walk.visit(node.test);
    if (marked) plan.edit(node.test.start, node.test.end, () => [`${POINT}=${point},`, ""]);
    branch(node.consequent);
  }
  if (node.alternate) branch(node.alternate);
}

const declaredBy = (node: Node): Node[] =>
  node.type === "VariableDeclaration" ? boundNames(node) : [];

/** The rules for statements. */
export const STATEMENTS: Rules = {
  ...Object.fromEntries(Object.keys(LOOPS).map((type) => [type, labelled])),
  LabeledStatement: labelled,
  TryStatement: tryStatement,
  ExpressionStatement: (walk, node) => visitForEffect(walk, node.expression),
  BlockStatement: (walk, node) =>
    walk.plan.inScope(() => {
      walk.plan.declareBlock(node.body);
      walk.visitStatements(node.body);
    }),
  VariableDeclaration(walk, node): void {
    const pending = visitDeclaration(walk, node);
    walk.plan.edit(node.start, node.end, () => {
      const updates = mirrors(pending);
      return ["", updates.length > 0 ? `;${updates.join()};` : ""];
    });
  },
  IfStatement: ifChain,
  SwitchStatement(walk, node): void {
    const { plan } = walk;
    walk.visit(node.discriminant);
    plan.inScope(() => {
      plan.declareBlock(node.cases.flatMap((clause: Node) => clause.consequent));
      const skippable: Binding[] = [];
      for (const { test, consequent } of node.cases) {
        if (test) walk.visit(test);
        plan.within({}, () => walk.visitStatements(consequent));
        if (consequent === node.cases.at(-1).consequent) break;
        // A jump to a later clause skips this one's declarations, so there they show only if set.
        for (const { name } of consequent.flatMap(declaredBy)) {
          const binding = plan.at.scope.bindings.get(name);
          if (binding?.kind !== "block") continue;
          plan.link(binding, "hoisted");
          skippable.push(binding);
        }
      }
      if (skippable.length > 0) plan.edit(node.start, node.end, () => [forget(skippable), ""]);
    });
  },
  ContinueStatement({ plan }, node): void {
    const label: string | undefined = node.label?.name;
    const point = plan.at.loops.findLast(({ labels }) => !label || labels.includes(label))?.point;
    if (point === undefined || point < 0) return;
    plan.edit(node.start, node.end, () => [`;${POINT}=${point};`, ""]);
  },
  WithStatement(): void {
    throw new SyntaxError("a with statement hides which variable a name means");
  },
};
