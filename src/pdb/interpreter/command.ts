/** What a command is. */
import type { Motion } from "../target.ts";
import type { Takes } from "./command_line.ts";
import type { Session } from "./state.ts";

/** A reason to leave the prompt. `eof` is the end of input. */
export type Departure = Motion | { kind: "restart"; args?: string[] } | { kind: "quit" } | {
  kind: "eof";
};

/** One entry of the command table. */
export interface Command {
  /** The full name first. */
  names: string[];
  usage: string;
  help: string;
  takes: Takes;
  /** Whether it leaves the prompt, and so ends a breakpoint's list of commands. */
  leaves?: boolean;
  run(session: Session, argument: string): Departure | void | Promise<Departure | void>;
}
