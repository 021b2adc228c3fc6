/** Calls that want their caller's variables. They are known by their names. */
import { offer, whenFalsy } from "./generated_code.ts";
import type { Plan } from "./plan.ts";
import { type Node, unwrap } from "./syntax_tree.ts";

/** The library's functions that show their caller's variables. Any other callee ignores the offer. */
const WANTS_CALLER = new Set([
  "inspectLocals",
  "debugException",
  "debugCritical",
  "exception",
  "interact",
]);

/** Plans the text that `around` makes of an offer. The top level can offer without a wrapper. */
function addOffer(
  plan: Plan,
  [start, end]: [number, number],
  around: (offering: string) => [string, string],
): void {
  const { frame, point } = plan.at;
  const [site, values] = plan.addSite([plan.map.points[point]]);
  plan.edits.push({
    start,
    end,
    text: () =>
      frame.wrapped || frame.fn === 0 ? around(offer(frame, site, point, values())) : ["", ""],
  });
}

/** An assertion may be in a hot loop, so it pays for its caller's variables only when it fails. */
function offerOnFailure(plan: Plan, condition: Node | undefined): void {
  const { frame, quoted } = plan.at;
  if (!condition || condition.type === "SpreadElement" || quoted === frame) return;
  frame.needsTemporary = true;
  addOffer(plan, [condition.start, condition.end], (offering) => whenFalsy(frame, offering));
}

/** Has a call offer its frame's variables, if its callee may want them. */
export function planOffer(plan: Plan, call: Node): void {
  if (plan.at.point < 0) return;
  const callee = unwrap(call.callee);
  const name = callee.computed ? "" : (callee.property ?? callee).name;
  if (name === "invariant") offerOnFailure(plan, call.arguments[0]);
  if (!WANTS_CALLER.has(name) || call.type === "NewExpression") return;
  const last: Node | undefined = call.arguments.at(-1);
  addOffer(
    plan,
    [call.start, last?.end ?? call.end - 1],
    (offering) => ["", (last ? "," : "") + offering],
  );
}
