import { originOf } from "./frame_origin.ts";
import { parseStack, type StackFrame } from "./stack.ts";

/** Any function, as a marker in the stack. */
export type Boundary = (...args: never[]) => unknown;

interface StackControl {
  stackTraceLimit?: number;
  prepareStackTrace?: unknown;
  captureStackTrace?(target: object, boundary?: Boundary): void;
}

const control = Error as StackControl;

/** Gives `target` the stack that led to `boundary`, where the engine can. Never throws. */
export function captureStack(target: object, boundary: Boundary | undefined): void {
  try {
    control.captureStackTrace?.(target, boundary);
  } catch {
    // Bun runs the program's `Error.prepareStackTrace` here.
  }
}

function framesAbove(boundary: Boundary | undefined): StackFrame[] {
  try {
    const holder: { stack?: unknown } = control.captureStackTrace ? {} : new Error();
    captureStack(holder, boundary);
    const { stack } = holder;
    return typeof stack === "string" ? parseStack(stack) : [];
  } catch {
    return [];
  }
}

/**
 * The frames that led to the running function `boundary`, innermost first. `boundary` must not
 * reach this through a tail call: Bun would have dropped its frame.
 */
export function callStack(boundary: Boundary | undefined, limit: number): StackFrame[] {
  const { stackTraceLimit, prepareStackTrace } = control;
  let unhooked = false;
  // Reflect.set, because an assignment throws where the built-ins are frozen.
  if (stackTraceLimit !== undefined) Reflect.set(control, "stackTraceLimit", limit);
  try {
    let frames = framesAbove(boundary);
    // The program's hook goes first, since it may follow source maps that the runtime does not.
    if (frames.length === 0 && prepareStackTrace) {
      unhooked = Reflect.set(control, "prepareStackTrace", undefined);
      frames = framesAbove(boundary);
    }
    return frames.filter((frame) => originOf(frame) !== "self");
  } catch {
    return [];
  } finally {
    if (unhooked) Reflect.set(control, "prepareStackTrace", prepareStackTrace);
    if (stackTraceLimit !== undefined) Reflect.set(control, "stackTraceLimit", stackTraceLimit);
  }
}

/** Whether a frame is at a line of some file, as a built-in function's is not. */
export function hasPlace({ file, line }: StackFrame): boolean {
  return line > 0 && file !== "native";
}

/** The place that called the running function `boundary`. */
export function callSite(boundary: Boundary | undefined): StackFrame | undefined {
  return callStack(boundary, 8).find(hasPlace);
}

/** Notes who called `boundary`. The stack is parsed only if the result is called. */
export function markSite(boundary: Boundary): () => StackFrame | undefined {
  const holder: { stack?: unknown } = {};
  captureStack(holder, boundary);
  return () =>
    parseStack(typeof holder.stack === "string" ? holder.stack : "")
      .find((frame) => hasPlace(frame) && originOf(frame) !== "self");
}
