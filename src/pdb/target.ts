/** What the command interpreter needs of a program, whether it is live or long dead. */
import type { View } from "./views.ts";

/** A call in the user's own code. Places are always those of the original source. */
export interface Frame {
  /** An absolute path. */
  file: string;
  /** From 1. */
  line: number;
  /** The function's name, `<anonymous>` or `<module>`. */
  function: string;
  /** It is not on the stack, but waits in an `await` for the next frame. */
  awaiting?: boolean;
  /** Its variables cannot be had, and the prompt says so. */
  unreadable?: boolean;
}

/** One error of a chain of causes. */
export interface ChainedError {
  /** As `TypeError: message`. */
  detail: string;
  /** Outermost first. Empty for what has no stack, which then cannot be selected. */
  frames: Frame[];
}

/** The program is waiting for commands. */
export interface Stop {
  /**
   * `call` has just entered a function and `return` is about to leave one. `throw` is a step that
   * met an error. After `exception`, which is an uncaught one, the program cannot go on.
   */
  reason: "entry" | "step" | "call" | "return" | "breakpoint" | "pause" | "throw" | "exception";
  /** Outermost first, and never empty. Other methods take an index into these. */
  frames: Frame[];
  /** The handles of the breakpoints at this place, also when a step led here. */
  breakpoints: number[];
  /** For `return` the value, and for `throw` and `exception` the error as `TypeError: message`. */
  detail?: string;
  /** For `throw`, the frame that was being stepped, if the error comes from one that it called. */
  selected?: number;
  /** For `exception`, the error's causes, the deepest first. The error itself is not among them. */
  causes?: ChainedError[];
}

/** The program has ended, or the connection to it has. */
export interface End {
  reason: "end";
  /** The exit code or the signal's name, where known. */
  status?: number | string;
}

/** How to go on. All but `continue` and `step` are relative to the selected frame. */
export type Motion =
  | { kind: "continue" | "step" | "next" | "return" }
  /** Like `next`, until this line or a later one is reached, or the frame returns. */
  | { kind: "until"; line: number };

/** A line of the original source, from 1. */
export interface Place {
  file: string;
  line: number;
  /** For a breakpoint: the function on this line is meant, and not the statement that defines it. */
  inside?: boolean;
}

/** A breakpoint as the engine placed it. */
export interface PlacedBreakpoint {
  handle: number;
  line: number;
}

/** A mistake or a limit that the user is told of as `*** message`. */
export class PromptError extends Error {}

/** A program under the debugger. A method that cannot do what is asked throws a `PromptError`. */
export interface Target {
  /** Runs to the first stop. */
  start(): Promise<Stop | End>;
  /** Runs to the next stop. Every breakpoint stops: conditions and counts are the interpreter's. */
  resume(motion: Motion, frame: number): Promise<Stop | End>;
  /** Goes on with the motion that a breakpoint interrupted, as if it had not been there. */
  skipBreakpoint(): Promise<Stop | End>;
  /** Asks a running program to stop. */
  interrupt(): void;
  /**
   * Sets a breakpoint, also in a file that has not loaded yet. It lasts through `restart`. With
   * `inside` it is in the function that the line defines, rather than in the code around that.
   */
  setBreakpoint(file: string, line: number, inside?: boolean): Promise<PlacedBreakpoint>;
  removeBreakpoint(handle: number): Promise<void>;
  /**
   * Runs what the user typed in a frame, and gives its value in a view. Assignments and declarations
   * last. What the code throws becomes a `PromptError` such as `ReferenceError: x is not defined`.
   */
  evaluate(frame: number, source: string, view: View): Promise<string>;
  /** A frame's variables in scope, parameters included, each on one line with secrets masked. */
  variables(frame: number): Promise<[name: string, text: string][]>;
  /**
   * Makes frame indexes, and `$_exception`, refer to one of the stop's `causes`, or with
   * `causes.length` to the error itself again. A target that gives causes has this.
   */
  selectException?(index: number): void;
  /** Starts the program again, with new arguments if given, and runs to the first stop. */
  restart(args?: string[]): Promise<Stop | End>;
  /** Ends a program that the debugger started, and lets any other go on. */
  close(): Promise<void>;
}
