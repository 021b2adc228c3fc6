/** Expressions: which names they read, which they assign, and which calls want variables. */
import { aroundAssignment } from "./generated_code.ts";
import { planNewError } from "./new_errors.ts";
import { planOffer } from "./offers.ts";
import { notePromiseCallbacks } from "./promise_callbacks.ts";
import { keepIfRead } from "./read_source.ts";
import type { Scope } from "./scopes.ts";
import { eachChild, keyName, type Node, unwrap } from "./syntax_tree.ts";
import { planTestCall } from "./test_calls.ts";
import type { Rules, Walk } from "./walk.ts";

/** Visits an expression whose value is not used, so that an assignment need not keep it. */
export function visitForEffect(walk: Walk, node: Node): void {
  if (node.type === "SequenceExpression") {
    for (const part of node.expressions) visitForEffect(walk, part);
  } else if (node.type === "AssignmentExpression" || node.type === "UpdateExpression") {
    assignment(walk, node, false);
  } else walk.visit(node);
}

function assignment(walk: Walk, node: Node, keepValue: boolean = true): void {
  const { frame, scope } = walk.plan.at;
  const target = node.left ?? node.argument;
  walk.visit(target);
  if (target.type.endsWith("Pattern")) visitQuoted(walk, node.right);
  else if (node.right) walk.visitNamed(node.right, keyName(target));
  const assigned = scope.boundBy(target).filter((binding) => binding.kind === "block");
  for (const binding of assigned) {
    binding.lazy ||= binding.frame !== frame || walk.plan.at.quoted === frame;
  }
  if (assigned.every((binding) => binding.lazy)) return;
  frame.needsTemporary ||= keepValue;
  walk.plan.edit(node.start, node.end, () => {
    const copied = assigned.filter((binding) => !binding.lazy);
    return copied.length > 0 ? aroundAssignment(copied, keepValue) : ["", ""];
  });
}

/** Visits code that an engine's error message may quote, and that must so stay as it was written. */
export function visitQuoted(walk: Walk, node: Node): void {
  const { at } = walk.plan;
  const before = at.quoted;
  at.quoted = at.frame;
  walk.visit(node);
  at.quoted = before;
}

function member(walk: Walk, node: Node): void {
  visitQuoted(walk, node.object);
  if (node.computed) walk.visit(node.property);
  else walk.plan.spot(keyName(node.property), node.property.loc.start);
}

function call(walk: Walk, node: Node): void {
  const { plan } = walk;
  const callee = unwrap(node.callee);
  if (node.type === "CallExpression") keepIfRead(plan, node);
  // A callee says nothing that the source line does not, and `Debug` in each frame would be noise.
  const isImport = (name: Node): boolean => plan.at.scope.lookup(name.name)?.kind === "import";
  const root = callee.object ?? callee;
  if (root.type !== "Identifier" || callee.computed || !isImport(root)) {
    const isPlainCall = node.callee.type === "Identifier" && node.type !== "NewExpression";
    if (isPlainCall) plan.use(callee.name, true);
    else visitQuoted(walk, node.callee);
  } else if (!plan.built) plan.topLevel.add(plan.at.scope.lookup(root.name)!);
  if (node.type === "NewExpression") plan.spot("new", node.loc.start);
  else if (callee.name) plan.spot(`${callee.name}(`, callee.loc.start);
  notePromiseCallbacks(plan, callee, node.arguments);
  const editTestCall = planTestCall(plan, node);
  for (const argument of node.arguments) walk.visit(argument);
  editTestCall?.();
  planNewError(plan, node);

  if (callee.name === "eval") {
    // It can assign or hand on any variable in sight without a trace in the source.
    plan.at.frame.usesEval = true;
    for (let scope: Scope | undefined = plan.at.scope; scope; scope = scope.parent) {
      for (const binding of scope.bindings.values()) {
        binding.lazy = true;
        binding.onlyCalled = false;
      }
    }
  }
  planOffer(plan, node);
}

function named(keyMember: string, valueMember: string): Rules[string] {
  return (walk, node) =>
    eachChild(node, (child) => {
      if (child !== node[valueMember] || node.computed) walk.visit(child);
      else walk.visitNamed(child, keyName(node[keyMember]));
    });
}

/** The rules for expressions. */
export const EXPRESSIONS: Rules = {
  Identifier: (walk, node) => walk.plan.use(node.name),
  ThisExpression({ plan }): void {
    const { frame } = plan.at;
    if (frame.self === "none") frame.self = frame.inheritedSelf;
  },
  AwaitExpression(walk, node): void {
    walk.noteAwait();
    walk.visit(node.argument);
  },
  AssignmentExpression: assignment,
  UpdateExpression: assignment,
  MemberExpression: member,
  OptionalMemberExpression: member,
  CallExpression: call,
  OptionalCallExpression: call,
  NewExpression: call,
  SpreadElement: (walk, node) => visitQuoted(walk, node.argument),
  YieldExpression(walk, { argument, delegate }): void {
    // Compilers turn `await` into `yield`.
    const point = walk.plan.map.points[walk.plan.at.point];
    if (point) point.awaits = 1;
    if (delegate) visitQuoted(walk, argument);
    else if (argument) walk.visit(argument);
  },
  TaggedTemplateExpression(walk, { tag, quasi }): void {
    visitQuoted(walk, tag);
    walk.visit(quasi);
  },
  ObjectProperty: named("key", "value"),
  AssignmentPattern: named("left", "right"),
};
