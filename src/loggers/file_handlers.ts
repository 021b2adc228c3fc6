/** The handlers that write to a file. They differ only in how the file is kept in bounds. */
import { SETTINGS } from "../core/settings.ts";
import { fileSystem } from "../core/state.ts";
import { AppendFile } from "../files/append_file.ts";
import type { LogFile, Records } from "../files/log_file.ts";
import { RollingFile } from "../files/rolling_file.ts";
import { RotatingFile } from "../files/rotating_file.ts";
import { TimedFile } from "../files/timed_file.ts";
import { writeFile } from "../files/write_file.ts";
import { FileSink } from "../records/file_sink.ts";
import {
  BOOLEAN,
  checkOptions,
  checkValue,
  integer,
  oneOf,
  PATH,
  type Rule,
} from "../records/options.ts";
import type { LogRecord } from "../records/record.ts";
import type { FileSystem } from "../runtime/file_system.ts";
import { absolutePath } from "../runtime/paths.ts";
import { encoderOf, Handler, HANDLER_RULES, type HandlerOptions } from "./handler.ts";
import { handlerPaths } from "./log_places.ts";

/** Options of `FileHandler`. */
export interface FileHandlerOptions extends HandlerOptions {
  /** `"w"` empties the file before the first record. Default `"a"`. */
  mode?: "a" | "w";
  /** Writes in batches, as `BUFFERED` does for `Debug`. Default false. */
  buffered?: boolean;
}

/** Options of `RollingFileHandler`. */
export interface RollingFileHandlerOptions extends FileHandlerOptions {
  /** The most lines that the file holds. Default 50,000. */
  maxLines?: number;
}

/** Options of `RotatingFileHandler`. With either at 0, as in Python, the file never rotates. */
export interface RotatingFileHandlerOptions extends FileHandlerOptions {
  /** The size at which the file is set aside. Default 10 MiB. */
  maxBytes?: number;
  /** How many old files to keep, as `app.log.1` and so on. Default 5. */
  backupCount?: number;
}

type Opener = (files: FileSystem, path: string) => LogFile;

const FILE_RULES = { ...HANDLER_RULES, mode: oneOf("a", "w"), buffered: BOOLEAN };
const openers = new WeakMap<FileHandler, Opener>();

/** Empties a file before its first record. */
function emptiedFirst(file: LogFile, empty: () => void): LogFile {
  let emptied = false;
  return {
    append(records: Records, lines?: number): void {
      if (!emptied) empty();
      emptied = true;
      file.append(records, lines);
    },
    close: (): void => file.close(),
    set onOverflow(tell: LogFile["onOverflow"]) {
      file.onOverflow = tell;
    },
  };
}

/** Appends to a file, which it opens at the first record and again if the file is moved away. */
export class FileHandler extends Handler {
  readonly #path: string;
  readonly #buffered: boolean;
  readonly #truncate: boolean;
  #sink: FileSink | undefined;

  /** Throws at once on a bad path or option. */
  constructor(path: string | URL, options: FileHandlerOptions = {}) {
    checkValue("a handler's file", path, PATH);
    checkOptions("FileHandler", options, FILE_RULES);
    const { mode, buffered = false, ...common } = options;
    super(common);
    this.#path = absolutePath(path);
    handlerPaths.set(this, this.#path);
    this.#buffered = buffered;
    this.#truncate = mode === "w";
  }

  /** Writes a record; to stderr while the file fails. */
  emit(record: LogRecord): void {
    const sink = this.#sink ??= this.#open();
    const encode = encoderOf(this);
    if (encode) sink.write(record, encode);
    else sink.writeText(record, this.format(record));
  }

  /** Writes what `buffered` is holding. */
  override flush(): void {
    this.#sink?.flush();
  }

  /** Flushes and closes the file. A later record opens it again. */
  override close(): void {
    this.#sink?.close();
  }

  #open(): FileSink {
    const [files, path] = [fileSystem(), this.#path];
    const file = openers.get(this)?.(files, path) ?? new AppendFile(files, path);
    const empty = (): void => writeFile(files, path, new Uint8Array());
    return new FileSink(this.#truncate ? emptiedFirst(file, empty) : file, path, this.#buffered);
  }
}

/** Writes one file that drops its oldest records, as the `Debug` log does. */
export class RollingFileHandler extends FileHandler {
  /** Throws at once on a bad path or option. */
  constructor(path: string | URL, options: RollingFileHandlerOptions = {}) {
    checkOptions("RollingFileHandler", options, { ...FILE_RULES, maxLines: SETTINGS.ROLLER_LINES });
    const { maxLines = SETTINGS.ROLLER_LINES.initial, ...common } = options;
    super(path, common);
    openers.set(this, (files, path) => new RollingFile(files, path, maxLines));
  }
}

/** Sets its file aside as a numbered backup when it is full. Several processes can share it. */
export class RotatingFileHandler extends FileHandler {
  /** Throws at once on a bad path or option. */
  constructor(path: string | URL, options: RotatingFileHandlerOptions = {}) {
    checkOptions("RotatingFileHandler", options, {
      ...FILE_RULES,
      maxBytes: integer(0, Number.MAX_SAFE_INTEGER),
      backupCount: integer(0, 10_000),
    });
    const { maxBytes = 10 << 20, backupCount = 5, ...common } = options;
    // As in Python: emptying a file that rotates would lose the last run's records.
    super(path, maxBytes > 0 ? { ...common, mode: "a" } : common);
    if (maxBytes === 0 || backupCount === 0) return;
    openers.set(this, (files, path) => new RotatingFile(files, path, maxBytes, backupCount));
  }
}

/** Options of `TimedRotatingFileHandler`. */
export interface TimedRotatingFileHandlerOptions extends Omit<FileHandlerOptions, "mode"> {
  /** `"S"`, `"M"`, `"H"` (the default), `"D"`, `"midnight"`, or `"W0"` (Monday) to `"W6"`. */
  when?: string;
  /** How many of those make one file. Default 1. */
  interval?: number;
  /** How many old files to keep. Default 0, which keeps all. */
  backupCount?: number;
  /** Goes by UTC rather than local time. Default false. */
  utc?: boolean;
  /** The time of day, such as `"02:30"`, for `"midnight"` and the weekdays. */
  atTime?: string;
}

function matching(pattern: RegExp, expected: string): Rule {
  const accepts = (value: unknown): boolean => typeof value === "string" && pattern.test(value);
  return { expected, type: "string", accepts };
}

/** The checks of the options that only `TimedRotatingFileHandler` has. */
export const TIMED_RULES: Record<"when" | "interval" | "backupCount" | "utc" | "atTime", Rule> = {
  when: matching(/^(?:[SMHD]|midnight|W[0-6])$/i, '"S", "M", "H", "D", "midnight" or "W0" to "W6"'),
  interval: integer(1, 100_000),
  backupCount: integer(0, Number.MAX_SAFE_INTEGER),
  utc: BOOLEAN,
  atTime: matching(/^(?:[01]?\d|2[0-3])(?::[0-5]\d){1,2}$/, 'a time of day such as "02:30"'),
};

/** Sets its file aside as a dated backup when its time is up. Several processes can share it. */
export class TimedRotatingFileHandler extends FileHandler {
  /** Throws at once on a bad path or option. */
  constructor(path: string | URL, options: TimedRotatingFileHandlerOptions = {}) {
    const rules = { ...HANDLER_RULES, buffered: BOOLEAN, ...TIMED_RULES };
    checkOptions("TimedRotatingFileHandler", options, rules);
    const { when = "h", interval = 1, backupCount = 0, utc = false, atTime = "0:00", ...common } =
      options;
    super(path, common);
    const schedule = {
      when: when.toUpperCase(),
      interval,
      utc,
      atTime: atTime.split(":").map(Number),
    };
    openers.set(this, (files, path) => new TimedFile(files, path, schedule, backupCount));
  }
}
