import { type StackFrame, stackOf } from "./stack.ts";

/** A name and its live value. */
export type Variable = readonly [name: string, value: unknown];

/** A frame with the variables that it held, where those are known. */
export interface LiveFrame extends StackFrame {
  variables?: readonly Variable[];
}

/** The frames of a thrown value, innermost first. Every traceback gets its variables from here. */
export function liveFrames(thrown: unknown): LiveFrame[] {
  return stackOf(thrown);
}
