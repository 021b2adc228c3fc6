/** The ways by which an error gets into a promise without `async`, and out without `await`. */
import type { Plan } from "./plan.ts";
import { contains, keyName, type Node, unwrap } from "./syntax_tree.ts";

/** By method, which argument handles a rejection. */
const HANDLER_AT = new Map([["catch", 0], ["then", 1], ["finally", -1]]);
const TAKES_ERROR = /^(?:rej|reject\w*|cb|callback|done|next)$/;

/** Notes the functions that a call gives to a promise. */
export function notePromiseCallbacks(plan: Plan, callee: Node, given: readonly Node[]): void {
  const handlerAt = callee.object ? HANDLER_AT.get(keyName(callee)) : undefined;
  if (handlerAt === undefined && callee.name !== "Promise") return;
  given.forEach((argument, index) => {
    const kind = callee.object && unwrap(callee.object).callee ? "call" : "stored";
    plan.handlers.set(unwrap(argument), index === handlerAt ? kind : undefined);
  });
}

/** Whether some code hands the variable `error` to a `reject` or a callback. */
export function forwards(node: Node, error: string): boolean {
  return contains(
    node,
    ({ callee, arguments: given }) =>
      callee !== undefined && TAKES_ERROR.test(keyName(callee)) &&
      given.length > 0 && unwrap(given[0]).name === error,
  );
}
