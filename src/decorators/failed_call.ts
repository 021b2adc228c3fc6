/** The exception block of a wrapped call, written once however many wrappers the error crosses. */
import { errorId, logException, type Reporter } from "../blocks/log_exception.ts";
import { maskInBlocksOf } from "../blocks/extra_masks.ts";
import { holdBlock, releaseBlock } from "../blocks/held_block.ts";
import { config } from "../core/state.ts";
import { callSite } from "../stacks/call_site.ts";
import { originOf } from "../stacks/frame_origin.ts";
import { localsStore } from "../captures/locals_store.ts";
import { type StackFrame, stackOf } from "../stacks/stack.ts";
import { hasStackRoom } from "../stacks/stack_room.ts";
import { isObject } from "../values/properties.ts";
import type { Callee } from "./callee.ts";
import { callSecrets } from "./implied_secrets.ts";
import { type Nesting, runningParent } from "./nesting.ts";

/** A call in progress. */
export interface Call {
  callee: Callee;
  self: unknown;
  args: unknown[];
  /** What `blocksSoFar` gave when the call began. */
  began: number;
  /** Its own place among the traced calls, if it is one. */
  nesting?: Nesting;
}

interface Block {
  id: number;
  number: number;
  critical: boolean;
}

const objectBlocks = new WeakMap<object, Block>();
let lastPrimitive: { value: unknown; block: Block } | undefined;
let blocks = 0;
let guards = 0;

function leaveGuard(): void {
  guards--;
}

/** Notes that a call which logs its failures is on the stack, until the result is called. */
export function enterGuard(): () => void {
  guards++;
  return leaveGuard;
}

/** A clock that tells whether an error was logged during a call or before it. */
export function blocksSoFar(): number {
  return blocks;
}

/** Notes that an error has its block, so that the wrappers which it crosses write no second one. */
export function noteBlock(error: unknown, id: number, critical: boolean = false): void {
  const block = { id, number: ++blocks, critical };
  if (isObject(error)) objectBlocks.set(error, block);
  else lastPrimitive = { value: error, block };
}

function blockOf(error: unknown): Block | undefined {
  if (isObject(error)) return objectBlocks.get(error);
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
  reporter: Pick<Reporter, "caller" | "critical">,
  ending: boolean,
): number | undefined {
  if (!config.ENABLED) return undefined;
  const enclosing = call.nesting ? call.nesting.parent : runningParent();
  const masks = call.nesting?.masks ??
    callSecrets(call.callee, call.args, enclosing?.masks ?? []).masks;
  maskInBlocksOf(error, masks);
  const known = blockOf(error);
  const goesOn = !ending && (enclosing?.running || guards > 0) && localsStore() !== undefined;
  const covered = known && (known.critical || !reporter.critical);
  if (covered && (known.number > call.began || (isObject(error) && !ending))) {
    if (!goesOn) releaseBlock();
    return known.id;
  }
  // A wrapper further out will have room.
  if (!ending && !hasStackRoom()) return undefined;
  const variables = call.callee.arguments(call.args);
  if (call.self !== undefined && call.self !== globalThis) variables.push(["this", call.self]);
  const full = { ...reporter, site: siteOf(error, call.callee), variables, masks };
  const id = goesOn ? errorId(error, stackOf(error), full) : logException(error, full);
  if (goesOn) holdBlock(() => logException(error, full));
  noteBlock(error, id, reporter.critical);
  return id;
}
