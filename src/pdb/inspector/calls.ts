/** The user's own calls among an engine's frames. */
import { GENERATED_PREFIX } from "../../captures/code_map.ts";
import type { Node } from "../../locals/rewrite/syntax_tree.ts";
import type { Frame } from "../target.ts";
import { AGENT } from "./agent_key.ts";
import type { Engine, Scope } from "./engine.ts";
import type { CallFrame } from "./protocol.ts";
import { isAtEnd, type Spot } from "./script.ts";
import type { Scripts } from "./scripts.ts";
import { contains, functionName, isFunction } from "./syntax.ts";

/** A running function of the user's. */
export interface Call extends Spot, Scope {
  raw: CallFrame;
  /** JSC starts an async function from a second frame, which waits at its closing brace. */
  wrapped?: boolean;
}

/** The nodes around a spot that lie within its function. */
export function ownPath({ path, fn }: Spot): Node[] {
  return path.slice(path.indexOf(fn) + 1);
}

/** The innermost statement of its own function that a spot is in. */
export function statementAt(spot: Spot): Node | undefined {
  return ownPath(spot).findLast(({ type }) => /Statement$|Declaration$/.test(type));
}

/** The `return` statement that a spot is in, or the expression that is all of an arrow function. */
export function returning(spot: Spot): Node | undefined {
  const { type, body } = spot.fn;
  if (type === "ArrowFunctionExpression" && body.type !== "BlockStatement") return body;
  return ownPath(spot).findLast((node) => node.type === "ReturnStatement");
}

/** Whether the statement at a spot may suspend its function. */
export function maySuspend(spot: Spot): boolean {
  const path = ownPath(spot);
  const statement = statementAt(spot) ?? path[0];
  if (!statement || isFunction(statement)) return false;
  return path.some((node) => node.await === true) ||
    contains(statement, (node) => node.type === "AwaitExpression" || node.await === true);
}

/** Whether a spot is in a loop of its own function. */
export function isInLoop(spot: Spot): boolean {
  return ownPath(spot).some(({ type }) => /^For|While/.test(type));
}

/** The places at which the engine can pause in a call's own function. */
export async function spotsIn(scripts: Scripts, { location, fn }: Call): Promise<Spot[]> {
  return (await scripts.spots(location.scriptId)).filter((spot) => spot.fn === fn);
}

/** The user's calls, outermost first. */
export async function callsOf(scripts: Scripts, frames: CallFrame[]): Promise<Call[]> {
  const calls: Call[] = [];
  for (const raw of frames.toReversed()) {
    const script = await scripts.get(raw.location.scriptId);
    const topLevel = /^(?:module|global) code$/.test(raw.functionName) ? 0 : undefined;
    const fnOffset = raw.functionLocation ? script?.offsetOf(raw.functionLocation) : topLevel;
    const spot = script?.spotAt(raw.location, fnOffset);
    if (!spot) continue;
    const outer = calls.at(-1);
    const wrapped = !raw.functionLocation && spot.fn.async && outer?.fn === spot.fn &&
      !outer.wrapped && isAtEnd(outer);
    if (wrapped) calls.pop();
    calls.push({ ...spot, raw, callFrameId: raw.callFrameId, wrapped });
  }
  return calls;
}

const CODE = `${GENERATED_PREFIX}code`;

/** Code for a function that goes on evaluating in the scope in which it is made. */
export const SCOPE_KEEPER = `(${CODE}) => eval(${CODE})`;

/** A call whose variables can still be read once it has left the stack, until `slot` is used again. */
export async function keepScope(engine: Engine, call: Call, slot: string): Promise<Call> {
  const kept = `${AGENT}.prompt.slots["scope of ${slot}"]`;
  const isKept = await engine.value(`(${kept} = ${SCOPE_KEEPER}, true)`, call).catch(() => false);
  return { ...call, callFrameId: undefined, kept: isKept ? kept : undefined };
}

/** A call as the user sees it. */
export function frameOf({ script, path, fn, file, line }: Spot): Frame {
  const written = (identifier: Node): string =>
    script.writtenName(identifier) ?? identifier.name.replace(/^_/, "");
  const name = functionName(path.slice(0, path.indexOf(fn) + 1), written);
  return { ...script.clamp({ file, line }), function: name };
}
