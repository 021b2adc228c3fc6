/** A process with an inspector, as whoever started or found it describes it to the debugger. */
export interface Program {
  /** Starts the program if need be, and gives the `ws://` URL of its inspector. */
  url(): Promise<string>;
  /**
   * Script mode: the absolute path of the main file. The program is waiting for the debugger, and
   * stops at the first line of this file.
   */
  entry?: string;
  /** Whether the program is running and is to be interrupted as soon as the debugger connects. */
  pauseOnStart?: boolean;
  /** The exit code or the signal, once the program has ended; `undefined` if neither is known. */
  ended(): Promise<number | string | undefined>;
  /** Ends the program and prepares a fresh one, which `url()` and `ended()` then speak of. */
  relaunch?(args?: string[]): Promise<void>;
  /** Ends the program. Without it, the program runs on when the debugger leaves. */
  kill?(): Promise<void>;
}
