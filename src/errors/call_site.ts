import { originOf } from "./frame_origin.ts";
import { parseStack, type StackFrame } from "./stack.ts";

/** Any function, as a marker in the stack. */
export type Boundary = (...args: never[]) => unknown;

interface StackControl {
  stackTraceLimit?: number;
  captureStackTrace?(target: object, boundary?: Boundary): void;
}

/**
 * The frames that led to the running function `boundary`, innermost first. `boundary` must not
 * reach this through a tail call: Bun would have dropped its frame.
 */
export function callStack(boundary: Boundary | undefined, limit: number): StackFrame[] {
  const control = Error as StackControl;
  const before = control.stackTraceLimit;
  // Reflect.set, because an assignment throws where the built-ins are frozen.
  if (before !== undefined) Reflect.set(control, "stackTraceLimit", limit);
  try {
    const holder: { stack?: unknown } = control.captureStackTrace ? {} : new Error();
    control.captureStackTrace?.(holder, boundary);
    const frames = typeof holder.stack === "string" ? parseStack(holder.stack) : [];
    return frames.filter((frame) => originOf(frame) !== "self");
  } catch {
    return [];
  } finally {
    if (before !== undefined) Reflect.set(control, "stackTraceLimit", before);
  }
}

/** The place that called the running function `boundary`. */
export function callSite(boundary: Boundary | undefined): StackFrame | undefined {
  return callStack(boundary, 8).find((frame) => frame.line > 0 && frame.file !== "native");
}
