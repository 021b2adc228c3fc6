/**
 * Sends records through the OpenTelemetry logs API. It needs the package `@opentelemetry/api-logs`.
 *
 * @example
 * ```ts
 * import { getLogger } from "@x/debug";
 * import { OtelHandler } from "@x/debug/otel";
 *
 * getLogger().addHandler(new OtelHandler({ level: "info" }));
 * ```
 *
 * @module
 */
import { type Logger, type LoggerProvider, logs } from "@opentelemetry/api-logs";
import { Handler, HANDLER_RULES, type HandlerOptions, hasOwnFormat } from "../loggers/handler.ts";
import { nowMicros } from "../records/clock.ts";
import { notifyOnce } from "../records/failures.ts";
import { levelName } from "../records/levels.ts";
import { checkOptions, type Rule } from "../records/options.ts";
import type { LogRecord } from "../records/record.ts";
import { oneLine } from "../values/one_line.ts";
import { attributesOf } from "./attributes.ts";
import { severityOf } from "./severity.ts";

/** The part of an OpenTelemetry `LoggerProvider` that the handler uses, in any version. */
export interface OtelLoggerProvider {
  /** The logger of an instrumentation scope. */
  getLogger(name: string): { emit(record: object): void };
  /** Exports what is waiting. */
  forceFlush?(): Promise<unknown>;
}

/** Options of `OtelHandler`. With a `format`, the body is the formatted record. */
export interface OtelHandlerOptions extends HandlerOptions {
  /** Default: the global provider, even if it is registered later. */
  loggerProvider?: OtelLoggerProvider;
}

const PROVIDER: Rule = {
  expected: "an OpenTelemetry LoggerProvider",
  accepts: (value) => typeof (value as LoggerProvider | null)?.getLogger === "function",
};

const OWN_SCOPE = "@x/debug";
/** The SDK keeps every scope for ever, and `Debug`'s event names can be made from data. */
const MAX_SCOPES = 1000;
const SUMMARY_WIDTH = 200;

function hrTime(micros: number): [seconds: number, nanoseconds: number] {
  return [Math.floor(micros / 1e6), micros % 1e6 * 1000];
}

/** Emits each record as an OpenTelemetry log record, in the active trace and span. */
export class OtelHandler extends Handler {
  readonly #given: OtelLoggerProvider | undefined;
  readonly #loggers: Map<string, Logger> = new Map();
  #current: OtelLoggerProvider | undefined;

  /** Throws at once on a bad option. */
  constructor(options: OtelHandlerOptions = {}) {
    checkOptions("OtelHandler", options, { ...HANDLER_RULES, loggerProvider: PROVIDER });
    const { loggerProvider, ...common } = options;
    super(common);
    this.#given = loggerProvider;
  }

  /** Hands a record to the provider. */
  emit(record: LogRecord): void {
    const provider = this.#provider();
    const named = this.#loggers.size < MAX_SCOPES || this.#loggers.has(record.name);
    const scope = (named && record.name) || OWN_SCOPE;
    if (!this.#loggers.has(scope)) this.#loggers.set(scope, provider.getLogger(scope) as Logger);
    const logger = this.#loggers.get(scope)!;
    const severityNumber = severityOf(record.level);
    // Older versions of the API have no `enabled`.
    if (logger.enabled?.({ severityNumber }) === false) return;
    const attributes = attributesOf(record);
    if (!named) attributes["xdbg.name"] = record.name;
    logger.emit({
      timestamp: hrTime(record.time),
      observedTimestamp: hrTime(nowMicros()),
      severityNumber,
      severityText: levelName(record.level),
      body: this.#body(record),
      attributes,
    });
  }

  /** Asks the provider to export what is waiting, and does not wait for it. */
  override flush(): void {
    this.#provider().forceFlush?.()
      .catch((failure) => notifyOnce("OpenTelemetry could not export", failure));
  }

  /** Flushes. The provider belongs to the program, so it is not shut down. */
  override close(): void {
    this.flush();
  }

  #provider(): OtelLoggerProvider {
    // Asked each time: a logger from before the registration misses an SDK with its own API copy.
    const provider = this.#given ?? logs.getLoggerProvider();
    if (provider !== this.#current) this.#loggers.clear();
    return this.#current = provider;
  }

  #body(record: LogRecord): string {
    if (hasOwnFormat.has(this)) return this.format(record).slice(0, -1);
    const { message, value } = record;
    return message === "" && value ? oneLine(value, SUMMARY_WIDTH).text : message;
  }
}
