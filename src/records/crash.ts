/** A saved crash as plain data. docs/crashes.md describes the file. */
import type { ValueNode } from "../values/value_node.ts";
import type { ErrorReport, ExceptionReport, ReportFrame } from "./report.ts";

/** What a crash file says that it is. */
export const CRASH_FORMAT = "xdbg-crash";
/** Raised when an older reader would misread a file. New members do not raise it. */
export const CRASH_VERSION = 1;
/** The largest crash that is written or opened. */
export const MAX_CRASH_BYTES = 16 * 2 ** 20;

/** Consecutive lines of a file. */
export interface Excerpt {
  /** The number of the first. */
  line: number;
  lines: string[];
}

/** What a crash keeps of one source file. */
export interface CrashFile {
  /** As in the frames. */
  file: string;
  source: Excerpt[];
  /** The top-level variables that `source` names. */
  variables: ValueNode[];
}

/** An error and all that was around it. */
export interface Crash {
  format: typeof CRASH_FORMAT;
  version: number;
  /** ISO 8601. */
  time: string;
  id: string;
  bug: string;
  /** The record's fields. */
  context?: Record<string, unknown>;
  /** The block, with all the variables of each frame. */
  error: ExceptionReport;
  /** The thrown values, in the order of `errorsIn`; null where only a stack was known. */
  thrown: (ValueNode | null)[];
  files: CrashFile[];
  /** Each class with the names of its methods and getters. */
  classes: [type: string, inherited: string[]][];
  /** Time ran out before the limits were reached. */
  late?: boolean;
}

/** An error and all that it holds, each before those inside it. */
export function errorsIn(error: ErrorReport): ErrorReport[] {
  return [
    error,
    ...(error.related ?? []).flatMap((held) => held.error ? errorsIn(held.error) : []),
  ];
}

/** The frames of an error that are not folded, outermost first. */
export function callsIn({ frames }: ErrorReport): ReportFrame[] {
  return frames.filter((frame): frame is ReportFrame => !("folded" in frame));
}
