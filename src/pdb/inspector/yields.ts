/** No engine pauses as a generator yields or goes on, so those stops come from its syntax. */
import { type Node, unwrap } from "../../locals/rewrite/syntax_tree.ts";
import { AGENT } from "./agent_key.ts";
import { type Call, frameOf, ownPath, statementAt } from "./calls.ts";
import type { Engine } from "./engine.ts";
import { harmlessValue } from "./return_value.ts";
import { contains } from "./syntax.ts";

/** An expression for the value of a `yield` that is shown after the fact. */
export const YIELDED = `${AGENT}.prompt.slots["last yielded"]`;

/** Keeps the value that was last worked out, as calls may return before the `yield` is shown. */
export function keepYielded(engine: Engine): Promise<void> {
  return engine.value(`void (${YIELDED} = ${AGENT}.prompt.slots["last returned"])`);
}

/** Whether a generator is about to yield just what `callee` returns. */
export function yieldsResultOf(generator: Call, callee: Call): boolean {
  const value = comingYield(generator)?.argument;
  return value?.type === "CallExpression" && !callee.fn.async &&
    value.callee.name === frameOf(callee).function;
}

function yieldsIn(node: Node): Node[] {
  const found: Node[] = [];
  contains(node, (one) => (one.type === "YieldExpression" && found.push(one), false));
  return found;
}

/** The `yield` that the statement at which a call is paused has yet to carry out. */
export function comingYield(call: Call): Node | undefined {
  if (!call.fn.generator || call.added) return undefined;
  const statement = statementAt(call);
  if (!statement || !/^(?:Expression|Variable|Return)/.test(statement.type)) return undefined;
  return yieldsIn(statement).find(({ delegate, end }) => !delegate && call.offset < end);
}

/** The value of a `yield`, if nothing at all runs before it is given. */
export function plainYield(engine: Engine, call: Call, node: Node): Promise<string | undefined> {
  const statement = statementAt(call)!;
  const runsFirst = contains(
    statement,
    (one) =>
      /^(?:Conditional|Logical)/.test(one.type) && one.start <= node.start && node.end <= one.end ||
      /^(?:Call|New|Update|Await)/.test(one.type) && one.end <= node.start,
  );
  return runsFirst ? Promise.resolve(undefined) : harmlessValue(engine, call, node.argument);
}

/** The value of a `yield` that has code to run first, if it can be told without any effect. */
export async function foreseenYield(
  engine: Engine,
  call: Call,
  node: Node,
): Promise<string | undefined> {
  const value = node.argument && unwrap(node.argument);
  if (value?.type === "UpdateExpression" && !value.prefix) {
    return await harmlessValue(engine, call, value.argument);
  }
  if (!value || engine.runtime === "bun") return await harmlessValue(engine, call, value);
  const code = `(${call.script.source.slice(value.start, value.end)})`;
  const answer = await engine.remote(code, call, { throwOnSideEffect: true, timeout: 200 })
    .catch(() => undefined);
  if (!answer || answer.exceptionDetails) return undefined;
  return await engine.askAbout<string>(answer.result, "returned(value, false)");
}

/** The `yield` from which a generator has gone on. `last` is the one that it was last seen at. */
export function resumedYield(call: Call, isAtStart: boolean, last?: Node): Node | undefined {
  const loop = ownPath(call).find(({ type }) => /^(?:For|While|DoWhile)/.test(type));
  const looped = loop ? yieldsIn(loop) : [];
  if (last && (last.start < call.offset || looped.includes(last))) return last;
  if (isAtStart) return undefined;
  return yieldsIn(call.fn.body).findLast(({ start }) => start < call.offset) ?? looped.at(-1);
}
