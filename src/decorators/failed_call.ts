/** The exception block of a wrapped call, written once however many wrappers the error crosses. */
import { logException, type Reporter } from "../debug/exceptions.ts";
import { config } from "../debug/state.ts";
import { callSite } from "../errors/call_site.ts";
import { originOf } from "../errors/frame_origin.ts";
import { type StackFrame, stackOf } from "../errors/stack.ts";
import type { Callee } from "./callee.ts";

/** A call in progress. */
export interface Call {
  callee: Callee;
  self: unknown;
  args: unknown[];
  /** What `blocksSoFar` gave when the call began. */
  began: number;
}

interface Block {
  id: number;
  number: number;
  critical: boolean;
}

const objectBlocks = new WeakMap<object, Block>();
let lastPrimitive: { value: unknown; block: Block } | undefined;
let blocks = 0;

/** A clock that tells whether an error was logged during a call or before it. */
export function blocksSoFar(): number {
  return blocks;
}

function blockOf(error: unknown): Block | undefined {
  if (Object(error) === error) return objectBlocks.get(error as object);
  return lastPrimitive && Object.is(lastPrimitive.value, error) ? lastPrimitive.block : undefined;
}

/** The wrapped function's frame in the error's stack, or else the place that called it. */
function siteOf(error: unknown, callee: Callee): StackFrame | undefined {
  const isCallee = (frame: StackFrame): boolean =>
    originOf(frame) !== "self" && frame.function.split(/[. ]/).pop() === callee.shortName;
  const site = stackOf(error).find(isCallee) ?? callSite(logFailedCall);
  return site && originOf(site) === "user" ? site : undefined;
}

/**
 * Logs the block, with the arguments and `this`, and returns the error's ID. An error that already
 * has a block gets no second one, unless it is `ending` here and that block is from an earlier call.
 */
export function logFailedCall(
  error: unknown,
  call: Call,
  reporter: Pick<Reporter, "caller" | "critical" | "snapshot">,
  ending: boolean,
): number | undefined {
  if (!config.ENABLED) return undefined;
  const known = blockOf(error);
  const isObject = Object(error) === error;
  if (known && (known.critical || !reporter.critical)) {
    if (known.number > call.began || (isObject && !ending)) return known.id;
  }
  const variables = call.callee.arguments(call.args);
  if (call.self !== undefined && call.self !== globalThis) variables.push(["this", call.self]);
  const id = logException(error, { ...reporter, site: siteOf(error, call.callee), variables });
  const block = { id, number: ++blocks, critical: reporter.critical };
  if (isObject) objectBlocks.set(error as object, block);
  else lastPrimitive = { value: error, block };
  return id;
}
