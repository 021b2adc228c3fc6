/** The shape of a configuration, which is that of Python's `logging.config.dictConfig`. */
import type { DebugConfig } from "../../core/settings.ts";
import type { Filter, RecordSink } from "../../records/handler.ts";
import type { Level } from "../../records/levels.ts";
import type { Format } from "../handler.ts";

/** An entry of `formatters`. */
export interface FormatterConfig {
  /** A pattern, `"text"`, `"json"` or a function. Default `"%(message)s"`. */
  format?: Format | null;
  /** The same as `format`. */
  fmt?: Format | null;
  /** The strftime format of `asctime`. */
  datefmt?: string | null;
  /** The kind of placeholder: `"%"` (the default), `"{"` or `"$"`. */
  style?: string;
  /** What a pattern shows for the fields that a record lacks. */
  defaults?: Readonly<Record<string, unknown>> | null;
  /** Only `"logging.Formatter"`. */
  class?: string;
  /** Has no effect: a pattern is always checked. */
  validate?: boolean;
}

/** An entry of `handlers`. Each class takes only those of the keys that apply to it. */
export interface HandlerConfig
  extends Pick<FormatterConfig, "format" | "datefmt" | "style" | "defaults"> {
  /** A short name, such as `console` or `file`, or a Python class. Only `incremental` needs none. */
  class?: string;
  /** The lowest level that it writes. */
  level?: Level;
  /** A key of `formatters`, `"text"` or `"json"`. */
  formatter?: string;
  /** Keys of `filters`, and functions. */
  filters?: readonly Filter[];
  /** `"stdout"` or `"stderr"` (the default), also as `"ext://sys.stdout"`. */
  stream?: string;
  /** The file; a relative path starts at the working directory. */
  filename?: string | URL;
  /** `"a"` (the default), or `"w"` to empty the file before the first record. */
  mode?: string;
  /** Only UTF-8. */
  encoding?: string | null;
  /** Has no effect: a file is always opened at its first record. */
  delay?: boolean;
  /** Has no effect: UTF-8 can hold any text. */
  errors?: string | null;
  /** Writes in batches. */
  buffered?: boolean;
  /** The most lines that a `rolling` file holds. */
  maxLines?: number;
  /** The size at which a file rotates. */
  maxBytes?: number;
  /** How many rotated files to keep. */
  backupCount?: number;
  /** The unit of a `timed` file's period, such as `"midnight"`. */
  when?: string;
  /** How many of those units make one file. */
  interval?: number;
  /** Rotates by UTC rather than local time. */
  utc?: boolean;
  /** The time of day of a rotation, such as `"02:30"`. */
  atTime?: string | null;
  /** How many records a `memory` handler holds. */
  capacity?: number;
  /** The level at which it hands them on. */
  flushLevel?: Level;
  /** A key of `handlers`, or a handler, which gets them. */
  target?: string | RecordSink | null;
  /** Whether it hands them on when it is closed. */
  flushOnClose?: boolean;
}

/** `root`, or an entry of `loggers`. */
export interface LoggerConfig {
  /** Its own level. */
  level?: Level;
  /** Keys of `handlers`, and handlers. They replace those that it has. */
  handlers?: readonly (string | RecordSink)[];
  /** Keys of `filters`, and functions. */
  filters?: readonly Filter[];
  /** Whether its records also go to the handlers above it. */
  propagate?: boolean;
}

/** What `dictConfig` takes. */
export interface DictConfig {
  /** Must be 1. Only a configuration with nothing but `debug` may leave it out. */
  version?: number;
  /** Changes only levels and `propagate`, and leaves all else as it is. Default false. */
  incremental?: boolean;
  /** Silences the loggers that exist and are neither named nor below a named one. Default true. */
  disable_existing_loggers?: boolean;
  /** Formats, by the names that handlers use. */
  formatters?: Record<string, FormatterConfig | Format>;
  /** Filters, by the names that handlers and loggers use. */
  filters?: Record<string, { name?: string } | Filter>;
  /** Handlers, by the names that loggers use. */
  handlers?: Record<string, HandlerConfig | RecordSink>;
  /** Loggers, by their dotted names. */
  loggers?: Record<string, LoggerConfig>;
  /** The root logger. */
  root?: LoggerConfig;
  /** Settings of `Debug`. */
  debug?: Partial<DebugConfig>;
}
