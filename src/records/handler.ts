import { processState } from "../runtime/process_state.ts";
import { notifyOnce } from "./failures.ts";
import { given } from "./options.ts";
import type { LogRecord } from "./record.ts";

/** Lets a record pass by returning true. A name lets pass that logger and those below it. */
export type Filter = string | ((record: LogRecord) => boolean);

/** Anything that takes records. Only `emit` is required. */
export interface RecordSink {
  /** Takes a record, which other handlers get too, so it must not be changed. */
  emit(record: LogRecord): void;
  /** The lowest level that it takes, as a number. */
  readonly level?: number;
  /** Filters that a record must pass. */
  readonly filters?: readonly Filter[];
  /** Asks loggers to look up the call site, which is slow, for `record.site`. */
  readonly needsSite?: boolean;
  /** Writes what it is holding. */
  flush?(): void;
  /** Lets go of what it has open. */
  close?(): void;
}

/** Whether a value can take records. */
export function isHandler(value: unknown): value is RecordSink {
  return typeof (value as RecordSink | null | undefined)?.emit === "function";
}

/** Throws unless `handler` can take records. */
export function checkHandler(handler: RecordSink): void {
  if (isHandler(handler)) return;
  throw new TypeError(
    `Cannot add a handler: expected an object with emit(), got ${given(handler)}`,
  );
}

/** Throws unless `filter` is one. */
export function checkFilter(filter: Filter): void {
  if (typeof filter === "string" || typeof filter === "function") return;
  throw new TypeError(`Cannot add a filter: expected a name or a function, got ${given(filter)}`);
}

/** Whether a record passes all of some filters. One that throws lets it pass. */
export function passes(filters: readonly Filter[], record: LogRecord): boolean {
  for (const filter of filters) {
    try {
      const passed = typeof filter === "function"
        ? filter(record)
        : filter === "" || record.name === filter || record.name.startsWith(`${filter}.`);
      if (!passed) return false;
    } catch (failure) {
      notifyOnce("a filter failed", failure);
    }
  }
  return true;
}

/** The handlers that are in the middle of a record. */
const busy = processState("busyHandlers", (): RecordSink[] => []);

function reportFailure(handler: RecordSink, failure: unknown): void {
  notifyOnce(`the handler ${handler.constructor?.name ?? "Object"} failed`, failure);
}

/** Offers a record to each handler. One that fails, or logs in turn, disturbs no other. */
export function deliver(handlers: readonly RecordSink[], record: LogRecord): void {
  for (const handler of handlers) {
    if (record.level < (handler.level ?? 0) || (busy.length > 0 && busy.includes(handler))) {
      continue;
    }
    busy.push(handler);
    try {
      if (handler.filters?.length && !passes(handler.filters, record)) continue;
      const result: unknown = handler.emit(record);
      if (result instanceof Promise) result.catch((failure) => reportFailure(handler, failure));
    } catch (failure) {
      reportFailure(handler, failure);
    } finally {
      busy.pop();
    }
  }
}

/** Flushes or closes each handler, whatever the others do. */
export function tellEach(handlers: Iterable<RecordSink>, action: "flush" | "close"): void {
  for (const handler of handlers) {
    try {
      handler[action]?.();
    } catch (failure) {
      reportFailure(handler, failure);
    }
  }
}
