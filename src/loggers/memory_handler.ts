import { checkHandler, deliver, isHandler, type RecordSink, tellEach } from "../records/handler.ts";
import { LEVEL, type Level, LEVELS, toLevel } from "../records/levels.ts";
import { BOOLEAN, checkOptions, checkValue, integer, type Rule } from "../records/options.ts";
import type { LogRecord } from "../records/record.ts";
import { onExit } from "../runtime/lifecycle.ts";
import { Handler, HANDLER_RULES, type HandlerOptions } from "./handler.ts";

/** Options of `MemoryHandler`. */
export interface MemoryHandlerOptions extends HandlerOptions {
  /** The handler that gets the records. */
  target?: RecordSink;
  /** A record of this level or above is handed on at once, after those that wait. Default `ERROR`. */
  flushLevel?: Level;
  /** Whether `close()` and the program's end hand on what waits, or drop it. Default true. */
  flushOnClose?: boolean;
}

/** The check of a capacity. */
export const CAPACITY: Rule = integer(0, Number.MAX_SAFE_INTEGER);

const TARGET: Rule = { expected: "a handler", accepts: isHandler };

const holding = new Set<MemoryHandler>();
let exiting = false;

function flushAtExit(): void {
  // The program's own exit handlers may still log, and no later chance to flush will come.
  exiting = true;
  tellEach(holding, "flush");
}

/**
 * Holds records, and hands them to another handler when it is full or a severe one comes.
 *
 * @example
 * ```ts
 * import { ConsoleHandler, getLogger, MemoryHandler } from "@x/debug";
 *
 * getLogger("job").addHandler(new MemoryHandler(100, { target: new ConsoleHandler() }));
 * ```
 */
export class MemoryHandler extends Handler {
  readonly #capacity: number;
  readonly #flushLevel: number;
  readonly #flushOnClose: boolean;
  #target: RecordSink | undefined;
  #records: LogRecord[] = [];

  /** Throws at once on a bad capacity or option. */
  constructor(capacity: number, options: MemoryHandlerOptions = {}) {
    checkValue("capacity", capacity, CAPACITY);
    checkOptions("MemoryHandler", options, {
      ...HANDLER_RULES,
      target: TARGET,
      flushLevel: LEVEL,
      flushOnClose: BOOLEAN,
    });
    const { target, flushLevel = LEVELS.ERROR, flushOnClose = true, ...common } = options;
    super(common);
    this.#capacity = capacity;
    this.#flushLevel = toLevel(flushLevel);
    this.#flushOnClose = flushOnClose;
    this.#target = target;
  }

  /** Whether its target names the file, line or function of the call. */
  override get needsSite(): boolean {
    return this.#target?.needsSite ?? false;
  }

  /** The handler that gets the records. */
  get target(): RecordSink | undefined {
    return this.#target;
  }

  /** Changes the handler that gets the records. */
  setTarget(target: RecordSink): void {
    checkHandler(target);
    for (let next: unknown = target; next instanceof MemoryHandler; next = next.#target) {
      if (next === this) throw new TypeError("Cannot set target: it leads back to this handler");
    }
    this.#target = target;
  }

  /** Holds a record, and flushes if it is time to. */
  emit(record: LogRecord): void {
    const count = this.#records.push(record);
    if (count === 1 && this.#flushOnClose) {
      holding.add(this);
      onExit(flushAtExit);
    }
    if (!this.#target && count > this.#capacity) this.#records.shift();
    const last = exiting && this.#flushOnClose;
    if (last || count >= this.#capacity || record.level >= this.#flushLevel) this.flush();
  }

  /** Hands what it holds to the target, if it has one. */
  override flush(): void {
    const target = this.#target;
    if (!target) return;
    // As in Python, the target's filters apply and its level does not.
    const sink = { emit: target.emit.bind(target), filters: target.filters };
    const sinks = [Object.assign(sink, { constructor: target.constructor })];
    for (const record of this.#take()) deliver(sinks, record);
    tellEach([target], "flush");
  }

  /** Flushes, unless `flushOnClose` is false, and forgets what is left. The target stays open. */
  override close(): void {
    if (this.#flushOnClose) this.flush();
    this.#take();
  }

  #take(): LogRecord[] {
    holding.delete(this);
    return this.#records.splice(0);
  }
}
