/** What anyone who wants a block has to say. */
import type { Variable } from "../captures/captured_locals.ts";
import type { History } from "../records/history_store.ts";
import type { LogRecord } from "../records/record.ts";
import type { FileSystem } from "../runtime/file_system.ts";
import type { StackFrame } from "../stacks/stack.ts";
import type { Masks } from "./extra_masks.ts";

/** What an exception block shows besides the traceback. */
export interface ExceptionOptions {
  /** More variables to show, as in `{ locals: { order, total } }`. The preload finds them itself. */
  locals?: object;
  /** With false, the block has no variables. Default true. */
  inspectLocals?: boolean;
  /** Shows only these variables of the reporting place. */
  inspectLocalVars?: readonly string[];
  /** Shows the globals and the module's top level. Default false; true in a critical block. */
  inspectGlobals?: boolean;
  /** Shows only these globals. */
  inspectGlobalVars?: readonly string[];
  /** Groups errors by this, not by their place. A text is hashed; a number is the ID itself. */
  fingerprint?: string | number;
}

/** A log's absolute path, and the file system that it is on. */
export interface LogPlace {
  fs: FileSystem;
  path: string;
}

/** Where a block goes and under what heading, for a logger or a call with a message. */
export interface Destination {
  /** By default, the error's type. */
  name: string | undefined;
  level: number;
  /** What the call said besides the error, if anything. */
  message: unknown;
  write(record: LogRecord): void;
  /** The file that the record goes to, if that is not the `Debug` log. */
  logFile?(): LogPlace | undefined;
}

/** Who reports an error, and how. */
export interface BlockRequest {
  /** The public function that the user called. */
  caller: string;
  critical: boolean;
  /** The reporting place. */
  site: StackFrame | undefined;
  /** Nothing caught the error. */
  uncaught?: boolean;
  /** The error is still unwinding, so the block waits for the variables of the frames further out. */
  unwinding?: boolean;
  /** The arguments of a failed call. They are shown unless a frame shows them. */
  variables?: readonly Variable[];
  options?: ExceptionOptions;
  /** The record's fields; by default, those of `withContext`. */
  fields?: readonly Variable[];
  /** More to mask than the setting asks for. */
  masks?: Masks;
  /** Whose quiet events end the block; by default, those of the running context. */
  history?: History;
  /** What the reader must know about how the block was made. */
  warning?: string;
  destination?: Destination;
}
