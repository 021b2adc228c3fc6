import { processState } from "../runtime/process_state.ts";

/** Records that wait to be written. Those who hold them say here how to let them go. */
export interface Backlog {
  /** Writes the block that is held, which must come before any later record. */
  release?(): void;
  /** Writes the counts of repeated errors. */
  settle?(): void;
  /** Settles, and lets every error start again with full blocks. */
  forget?(): void;
}

/** What is waiting now. */
export const backlog: Backlog = processState("backlog", () => ({}));
