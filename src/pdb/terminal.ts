import type { Stop, Target } from "./target.ts";

/** Where the debugger is, for a front end that shows more than lines. */
export interface Scene {
  target: Target;
  stop: Stop;
  /** The index of the selected frame. */
  selected: number;
  sources: { lines(file: string): string[] | undefined };
  breakpoints: {
    all: { number: number; file: string; line: number; handle?: number; condition?: string }[];
  };
}

/** Where the debugger reads commands and writes answers. */
export interface Terminal {
  /** The next line, or `undefined` at the end of input. Ctrl-C at a prompt gives a new prompt. */
  readLine(prompt: string, complete?: Completer): Promise<string | undefined>;
  /** Is told before each `(Pdb)` prompt where the debugger is. */
  show?(scene: Scene): Promise<void>;
  /** Writes text as it is. */
  write(text: string): void;
  /** Whether the user wants colour. */
  readonly colour: boolean;
  /** Calls `handler` on Ctrl-C while no line is being read, until the result is called. */
  onInterrupt(handler: () => void): () => void;
  /** Restores the terminal and lets go of the input. */
  close(): void;
}

/** For the line so far, the words that could replace its end, and that end. */
export type Completer = (line: string) => Promise<[words: string[], end: string]>;
