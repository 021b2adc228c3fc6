/** An exception block as plain data. JSON logs store these shapes as they are. */
import type { ValueNode } from "../values/value_node.ts";

/** A place in the source. */
export interface Place {
  /** Relative to the project's root. */
  file: string;
  /** From 1. */
  line: number;
  /** From 1. */
  column: number;
  /** The function's name, `<anonymous>` or `<module>`. */
  function: string;
  /** The line's text, where the file can be read. */
  source?: string;
}

/** A statement that spans lines. */
export interface Statement {
  /** The number of the first of `lines`. The frame's own line is among them. */
  line: number;
  /** Without the indent that they share. */
  lines: string[];
}

/** What a part of the failing statement came to. */
export interface NamedValue {
  /** As in the source, such as `rows[i].price`. */
  expression: string;
  /** On one line, much as it would be written in JavaScript. */
  value: string;
}

/** A frame of a traceback. */
export interface ReportFrame extends Place {
  /** The whole statement, where it is longer than `source`. */
  statement?: Statement;
  /** To stand under `source`: spaces, `~` under the failing expression, `^` under its failing part. */
  mark?: string;
  /** The values that the statement names. */
  values?: NamedValue[];
  /** The variables of this call. */
  variables?: ValueNode[];
  /** How many more variables it has, for which a focused block had no room. */
  moreVariables?: number;
}

/** A run of frames that a traceback shows as one line. */
export interface FoldedFrames {
  /** How many frames. */
  folded: number;
  /** Whether they are library code, repeat the frames before them, or exceed the bound. */
  reason: "library" | "repeated" | "limit";
  /** For library frames, the packages that they belong to. */
  packages?: string[];
}

/** One thrown value. */
export interface ErrorReport {
  /** The error's name, or the type of a thrown value that is no error. */
  type: string;
  /** The error's message, or the thrown value on one line. */
  message: string;
  /** Outermost first. */
  frames: (ReportFrame | FoldedFrames)[];
  /** The error's own fields. */
  fields?: ValueNode[];
  /** The errors that it holds. */
  related?: RelatedError[];
}

/** An error that another one holds. */
export interface RelatedError {
  /** `cause`, `errors[0]`, `error` or `suppressed`. */
  relation: string;
  /** The error, unless `note` stands for it. */
  error?: ErrorReport;
  /** Why the error is left out. */
  note?: string;
}

/** A log call below the level, or the start or the end of a quiet traced call. */
export interface HistoryEvent {
  /** How many milliseconds before the error was reported. */
  before: number;
  /** The level's name. */
  level: string;
  /** The logger's name, or `trace`. */
  name: string;
  /** The text; for a traced call, with the arguments or the result. */
  message: string;
  /** The fields of the call and of `bind`, as plain JSON. */
  context?: Record<string, unknown>;
}

/** A thrown value, and the place that reported it. */
export interface ExceptionReport extends ErrorReport {
  /** The place that reported the error. */
  from?: Place;
  /** That place's variables, less those that a frame shows. */
  locals?: ValueNode[];
  /** What the program added to the global object. */
  globals?: ValueNode[];
  /** The loaded modules, and notes in brackets on what the list lacks. */
  modules?: string[];
  /** Facts about the machine. */
  system?: ValueNode[];
  /** What a focused block left out, and how to get it. */
  leftOut?: string;
  /** The command that opens the saved crash of this bug. */
  saved?: string;
  /** How to get every frame's variables, where the preload is not in use. */
  hint?: string;
  /** Texts to follow `WARNING: `. */
  warnings?: string[];
  /** With `HISTORY`, the last quiet events of the request or context, oldest first. */
  history?: HistoryEvent[];
  /** How many events came before those, and were not kept. */
  earlierEvents?: number;
}
