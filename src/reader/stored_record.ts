import type { LogRecord } from "../records/record.ts";

/** A record as it was read from a log. */
export interface StoredRecord extends LogRecord {
  /** The process that wrote it. Only the JSON format tells. */
  pid: number | undefined;
  /** The record exactly as the file has it, with LF line ends. */
  text: string;
  /** The format of `text`. */
  format: "text" | "json";
}

/** A file cannot be read as a log. The message names the file and the reason. */
export class LogFormatError extends Error {
  /** The class's name, for stack traces. */
  override name: string = "LogFormatError";
}
