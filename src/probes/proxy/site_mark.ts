import { type Boundary, captureStack } from "../../errors/call_site.ts";
import { originOf } from "../../errors/frame_origin.ts";
import { parseStack, type StackFrame } from "../../errors/stack.ts";

/** Notes who called `boundary`. The stack is parsed only if the result is called, which is rare. */
export function markSite(boundary: Boundary): () => StackFrame | undefined {
  const holder: { stack?: unknown } = {};
  captureStack(holder, boundary);
  return () =>
    parseStack(typeof holder.stack === "string" ? holder.stack : "")
      .find((frame) => frame.line > 0 && frame.file !== "native" && originOf(frame) !== "self");
}
