import { type Boundary, captureStack } from "../../stacks/call_site.ts";
import { originOf } from "../../stacks/frame_origin.ts";
import { parseStack, type StackFrame } from "../../stacks/stack.ts";

/** Notes who called `boundary`. The stack is parsed only if the result is called, which is rare. */
export function markSite(boundary: Boundary): () => StackFrame | undefined {
  const holder: { stack?: unknown } = {};
  captureStack(holder, boundary);
  return () =>
    parseStack(typeof holder.stack === "string" ? holder.stack : "")
      .find((frame) => frame.line > 0 && frame.file !== "native" && originOf(frame) !== "self");
}
