/** What the syntax says of where an error goes. */
import { GENERATED_PREFIX } from "../../captures/code_map.ts";
import type { Node } from "../../locals/rewrite/syntax_tree.ts";
import { type Call, maySuspend, ownPath } from "./calls.ts";
import type { CallFrame, Paused } from "./protocol.ts";

function isUsersCatch(node: Node | undefined): boolean {
  return node?.type === "CatchClause" && !node.param?.name?.startsWith(GENERATED_PREFIX);
}

/** The `catch` clause of a call's own that an error would now go to. */
export function handlerOf(call: Call): Node | undefined {
  const path = ownPath(call);
  return path.findLast((node, at) => isUsersCatch(node.handler) && path[at + 1] === node.block)
    ?.handler;
}

/** The innermost `catch` clause that a call is in. */
export function catchAround(call: Call): Node | undefined {
  return ownPath(call).findLast(isUsersCatch);
}

/** JSC lists a native function, such as `JSON.parse`, as a frame. */
function withoutNative(frames: CallFrame[]): CallFrame[] {
  return frames.slice(frames.findIndex(({ location }) => location.lineNumber >= 0));
}

/** Whether a pause is at a throw in the user's code. V8 reports rejecting a promise much alike. */
export function isOwnThrow({ reason, callFrames }: Paused, calls: Call[]): boolean {
  const top = calls.at(-1);
  if (!top || top.raw !== withoutNative(callFrames)[0] || top.added) return false;
  if (reason === "exception" || ownPath(top).some(({ type }) => type === "ThrowStatement")) {
    return true;
  }
  return calls.some((call) => call.fn.async || maySuspend(call)) &&
    !/^(?:Promise\.)?reject\b/.test(top.script.source.slice(top.offset, top.offset + 16));
}

/** Whether the error that the innermost call throws is sure to reach the call at `depth`. */
export function reaches({ callFrames }: Paused, calls: Call[], depth: number): boolean {
  const inner = calls.slice(depth + 1);
  // Code that is not the user's may catch it, and so does the executor of a promise.
  return withoutNative(callFrames)[inner.length] === calls[depth]?.raw &&
    !inner.some((call) =>
      call.fn.async || handlerOf(call) ||
      call.path[call.path.indexOf(call.fn) - 1]?.callee?.name === "Promise"
    );
}

/** Whether a top level is in the preload's `catch`, with no `catch` or `finally` of its own to come. */
export function isLeavingModule(call: Call): boolean {
  const path = ownPath(call);
  return call.fn.type === "Program" && !handlerOf(call) && !path.some((node) => node.finalizer) &&
    path.some((node) => node.type === "CatchClause" && !isUsersCatch(node));
}
