/** Expressions that make an error which is not thrown on the spot. They are known by their names. */
import { aroundNewError } from "./generated_code.ts";
import type { Plan } from "./plan.ts";
import { keyName, type Node, unwrap, withoutExport } from "./syntax_tree.ts";

const ERROR_CLASS = /(?:Error|Exception|Failure|Fault)\d*$/;
/** The functions that make an error without `new`. */
const ERROR_FUNCTION = /^(?:Aggregate|Range|Reference|Syntax|Type|URI|create(?:Http)?)?Error$/;

function isErrorClass(plan: Plan, node: Node): boolean {
  const name = keyName(unwrap(node));
  return ERROR_CLASS.test(name) || plan.errorClasses.has(name);
}

/** Learns which of a module's top-level classes extend an error. */
export function findErrorClasses(plan: Plan, statements: readonly Node[]): void {
  for (const { id, superClass } of statements.map(withoutExport)) {
    if (id && superClass && isErrorClass(plan, superClass)) plan.errorClasses.add(id.name);
  }
}

/** Has a call or a `new` hand over its frame's variables, if it makes an error. */
export function planNewError(plan: Plan, node: Node): void {
  const { frame, point, quoted } = plan.at;
  const makesError = node.type === "NewExpression"
    ? isErrorClass(plan, node.callee)
    : ERROR_FUNCTION.test(node.callee.name ?? "");
  if (!makesError || point < 0 || quoted === frame || plan.thrown.has(node)) return;
  const [site, values] = plan.addSite([plan.map.points[point]]);
  frame.needsTemporary = frame.makesErrors = true;
  plan.edit(node.start, node.end, () => aroundNewError(site, point, values()));
}
