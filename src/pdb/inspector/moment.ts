/** What the parts of the stepper tell each other. */
import type { Stop } from "../target.ts";
import type { Call } from "./calls.ts";
import type { Goal } from "./goal.ts";
import type { Paused } from "./protocol.ts";

/** Where a motion has got to. */
export interface Moment {
  goal: Goal;
  paused: Paused | undefined;
  /** Outermost first. */
  calls: Call[];
  /** The innermost call, if the engine is paused in it rather than in what it has called. */
  top: Call | undefined;
}

/** A stop in the innermost of `calls`, which are the engine's own unless given. */
export type Halt = Pick<Stop, "reason" | "breakpoints" | "detail" | "selected"> & {
  line: number;
  calls?: Call[];
};
