import { config } from "../core/state.ts";
import type { Encoder } from "../records/file_sink.ts";
import { checkFilter, type Filter, type RecordSink } from "../records/handler.ts";
import { addJson, formatJson } from "../records/json_format.ts";
import { LEVEL, type Level, toLevel } from "../records/levels.ts";
import { checkOptions, type Rule, STRING } from "../records/options.ts";
import { DEFAULTS } from "../records/pattern/defaults.ts";
import { compilePattern } from "../records/pattern/pattern.ts";
import { type Palette, PLAIN } from "../records/presentation.ts";
import type { LogRecord } from "../records/record.ts";
import { addRecordText, formatText, type TextStyle } from "../records/text_format.ts";
import { processState } from "../runtime/process_state.ts";

/** `"text"`, `"json"`, a pattern such as `"%(levelname)s %(message)s"`, or a function. */
export type Format = string | ((record: LogRecord) => string);

/** What every handler takes. */
export interface HandlerOptions {
  /** The lowest level that it writes. Default `NOTSET`. */
  level?: Level;
  /** How it writes a record. Default `"text"`. */
  format?: Format;
  /** The strftime format of a pattern's `asctime`. */
  datefmt?: string;
  /** A pattern's kind of placeholder: `%(name)s`, `{name}` or `${name}`. Default `"%"`. */
  style?: "%" | "{" | "$";
  /** What a pattern shows for the fields that a record lacks. */
  defaults?: Readonly<Record<string, unknown>>;
  /** Filters that a record must pass. */
  filters?: readonly Filter[];
}

/** The checks of `HandlerOptions`. */
export const HANDLER_RULES: Record<keyof HandlerOptions, Rule> = {
  level: LEVEL,
  format: {
    expected: '"text", "json", a pattern or a function',
    accepts: (value) => typeof value === "string" || typeof value === "function",
  },
  datefmt: STRING,
  style: { expected: '"%", "{" or "$"', accepts: (value) => /^[%{$]$/.test(String(value)) },
  defaults: DEFAULTS,
  filters: { expected: "an array of names and functions", accepts: Array.isArray },
};

interface Formatter {
  needsSite: boolean;
  format(record: LogRecord, palette: Palette): string;
  /** The same without colours, straight to bytes. */
  encode?: Encoder;
}

function textStyle(palette: Palette): TextStyle {
  return { timestamp: config.TIMESTAMP, palette, brief: false };
}

const AS_JSON: Formatter = {
  needsSite: false,
  format: (record) => formatJson(record),
  encode: addJson,
};
const AS_TEXT: Formatter = {
  needsSite: false,
  format: (record, palette) => formatText(record, textStyle(palette)),
  encode: (out, record) => addRecordText(out, record, textStyle(PLAIN)),
};

function formatterFor({ format = "text", datefmt, style, defaults }: HandlerOptions): Formatter {
  if (format === "json") return AS_JSON;
  if (format === "text") return AS_TEXT;
  if (typeof format === "string") return compilePattern(format, { datefmt, style, defaults });
  return {
    needsSite: false,
    format(record: LogRecord): string {
      const text = String(format(record));
      return text.endsWith("\n") ? text : `${text}\n`;
    },
  };
}

/** The handlers that were given a format, which `basicConfig` leaves alone. */
export const hasOwnFormat: WeakSet<Handler> = processState("ownFormats", () => new WeakSet());

const instances = processState("handlerInstances", () => new WeakSet<RecordSink>());

/** Like `instanceof Handler`, for the class of any copy of the library. */
export function extendsHandler(handler: RecordSink): handler is Handler {
  return handler instanceof Handler || instances.has(handler);
}

/** The colours of those handlers that write to a terminal. */
export const palettes: WeakMap<Handler, Palette> = new WeakMap();

const encoders: WeakMap<Handler, Encoder | undefined> = new WeakMap();

/**
 * The base of the built-in handlers, and of your own: it has a level, filters and a format.
 *
 * @example
 * ```ts
 * import { getLogger, Handler, type LogRecord } from "@x/debug";
 *
 * class ListHandler extends Handler {
 *   lines: string[] = [];
 *   emit(record: LogRecord): void {
 *     this.lines.push(this.format(record));
 *   }
 * }
 * getLogger("audit").addHandler(new ListHandler({ format: "%(levelname)s %(message)s" }));
 * ```
 */
export abstract class Handler implements RecordSink {
  #level: number;
  #filters: readonly Filter[] = [];
  #formatter: Formatter;

  /** Throws at once on a bad option. */
  constructor(options: HandlerOptions = {}) {
    checkOptions("a handler", options, HANDLER_RULES);
    instances.add(this);
    this.#level = toLevel(options.level ?? 0);
    this.#formatter = formatterFor(options);
    encoders.set(this, this.#formatter.encode);
    if (options.format !== undefined) hasOwnFormat.add(this);
    for (const filter of options.filters ?? []) this.addFilter(filter);
  }

  /** The lowest level that it writes. */
  get level(): number {
    return this.#level;
  }

  /** The filters that a record must pass. */
  get filters(): readonly Filter[] {
    return this.#filters;
  }

  /** Whether its pattern names the file, line or function of the call. */
  get needsSite(): boolean {
    return this.#formatter.needsSite;
  }

  /** Changes the lowest level that it writes. */
  setLevel(level: Level): void {
    this.#level = toLevel(level);
  }

  /** Changes how it writes a record. */
  setFormat(
    format: Format,
    options: Pick<HandlerOptions, "datefmt" | "style" | "defaults"> = {},
  ): void {
    checkOptions("a handler", { ...options, format }, HANDLER_RULES);
    this.#formatter = formatterFor({ ...options, format });
    encoders.set(this, this.#formatter.encode);
    hasOwnFormat.add(this);
  }

  /** Adds a filter. */
  addFilter(filter: Filter): void {
    checkFilter(filter);
    this.#filters = [...new Set([...this.#filters, filter])];
  }

  /** Removes a filter. */
  removeFilter(filter: Filter): void {
    this.#filters = this.#filters.filter((other) => other !== filter);
  }

  /** A record in this handler's format, ending in a line break. */
  format(record: LogRecord): string {
    return this.#formatter.format(record, palettes.get(this) ?? PLAIN);
  }

  /** Writes a record that has passed the level and the filters. */
  abstract emit(record: LogRecord): void;

  /** Writes what it is holding. */
  flush(): void {}

  /** Lets go of what it has open. */
  close(): void {}
}

const builtInFormat = Handler.prototype.format;

/** What gives the bytes of a handler's `format` with no string between, if anything does. */
export function encoderOf(handler: Handler): Encoder | undefined {
  return handler.format === builtInFormat ? encoders.get(handler) : undefined;
}
