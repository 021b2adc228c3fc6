import type { Redactor } from "./redaction.ts";

/** The highest `maxDepth`. Taking and printing a value this deep needs little of the stack. */
export const MAX_DEPTH_LIMIT = 200;

/** The settings that bound and redact a snapshot. */
export interface Limits {
  /** Levels of members below a value. */
  maxDepth: number;
  /** Members per container. */
  maxItems: number;
  /** Characters per string. */
  maxString: number;
  /** Values per record. */
  maxValues: number;
  dumpBytes: boolean;
  dumpBytesLength: number;
  /** Whether `#private` fields are read. They are unless this is false. */
  privateFields?: boolean;
  redactor: Redactor;
}
