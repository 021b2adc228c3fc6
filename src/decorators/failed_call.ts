/** The exception block of a wrapped call, written once however many wrappers the error crosses. */
import { limitsMasking, maskInBlocksOf } from "../blocks/extra_masks.ts";
import { releaseBlock } from "../blocks/held_block.ts";
import { logException } from "../blocks/log_exception.ts";
import { callBlockOf, noteCallBlock } from "../blocks/logged.ts";
import type { BlockRequest } from "../blocks/request.ts";
import { localsStore } from "../captures/locals_store.ts";
import { config } from "../core/state.ts";
import { processState } from "../runtime/process_state.ts";
import { callSite } from "../stacks/call_site.ts";
import { originOf } from "../stacks/frame_origin.ts";
import { shortNameOf, type StackFrame, stackOf } from "../stacks/stack.ts";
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

const guards = processState("guards", () => ({ count: 0 }));

function leaveGuard(): void {
  guards.count--;
}

/** Notes that a call which logs its failures is on the stack, until the result is called. */
export function enterGuard(): () => void {
  guards.count++;
  return leaveGuard;
}

/** The wrapped function's frame in the error's stack, or else the place that called it. */
function siteOf(error: unknown, callee: Callee): StackFrame | undefined {
  const isCallee = (frame: StackFrame): boolean =>
    originOf(frame) !== "self" && shortNameOf(frame) === callee.shortName;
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
  reporter: Pick<BlockRequest, "caller" | "critical">,
  ending: boolean,
): number | undefined {
  if (!config.ENABLED) return undefined;
  const enclosing = call.nesting ? call.nesting.parent : runningParent();
  const masks = call.nesting?.masks ??
    callSecrets(call.callee, call.args, enclosing?.masks ?? []).masks;
  maskInBlocksOf(error, masks);
  const known = callBlockOf(error);
  const goesOn = !ending && (enclosing?.running || guards.count > 0) && localsStore() !== undefined;
  const covered = known && (known.critical || !reporter.critical);
  if (covered && (known.number > call.began || (isObject(error) && !ending))) {
    if (!goesOn) releaseBlock();
    return known.id;
  }
  // A wrapper further out will have room.
  if (!ending && !hasStackRoom()) return undefined;
  const variables = call.callee.arguments(call.args, limitsMasking(masks).redactor);
  if (call.self !== undefined && call.self !== globalThis) variables.push(["this", call.self]);
  const site = siteOf(error, call.callee);
  const id = logException(error, { ...reporter, site, variables, masks, unwinding: goesOn });
  noteCallBlock(error, id, reporter.critical);
  return id;
}
