/** Keeps an error in a tight loop from wiping the log's history. */
import { backlog } from "../core/backlog.ts";
import { type LogRecord, newRecord } from "../records/record.ts";
import { later, onExit } from "../runtime/lifecycle.ts";

const BLOCKS = { burst: 5, everyMs: 30_000 };
const LINES = { burst: 10, everyMs: 1000 };
const MAX_ERRORS = 1000;

/** Allows a burst, and after it one more at each interval. */
class Allowance {
  readonly #rate: typeof BLOCKS;
  #left: number;
  #at = performance.now();

  constructor(rate: typeof BLOCKS) {
    this.#rate = rate;
    this.#left = rate.burst;
  }

  take(): boolean {
    const { burst, everyMs } = this.#rate;
    const now = performance.now();
    this.#left = Math.min(burst, this.#left + Math.max(0, now - this.#at) / everyMs);
    this.#at = now;
    return this.#left >= 1 && this.#left-- > 0;
  }
}

/** One occurrence of an error, on its way to a log. */
export interface Occurrence {
  /** Tells apart the errors, and the logs that they go to. */
  key: string;
  /** Makes the record with the full block. */
  block(): LogRecord;
  /** Gives a folded line this occurrence's own message and fields, if it has any. */
  annotate?(line: LogRecord): void;
  write(record: LogRecord): void;
}

/** What is known of one error's recent occurrences. */
class Series {
  readonly #blocks = new Allowance(BLOCKS);
  readonly #lines = new Allowance(LINES);
  /** From the last block. A later message is not read: no variables would tell what to mask in it. */
  #heading: Pick<LogRecord, "class" | "id" | "level" | "name" | "message"> | undefined;
  #write: Occurrence["write"] | undefined;
  #uncounted = 0;
  #cancelTimer: (() => void) | undefined;

  add({ block, annotate, write }: Occurrence): void {
    if (this.#blocks.take() || !this.#heading) {
      this.settle();
      const record = block();
      const { id, level, name, message } = record;
      this.#heading = { class: record.class, id, level, name, message };
      this.#write = write;
      return write(record);
    }
    this.#uncounted++;
    if (this.#lines.take()) return this.settle(annotate);
    this.#cancelTimer ??= later(() => this.settle(), LINES.everyMs);
    onExit(settleRepeats);
  }

  /** Writes the count that is waiting. */
  settle(annotate?: Occurrence["annotate"]): void {
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
    if (this.#uncounted === 0) return;
    const line = { ...newRecord(0, "", ""), ...this.#heading, repeats: this.#uncounted };
    this.#uncounted = 0;
    annotate?.(line);
    line.message = line.message.split("\n", 1)[0];
    this.#write?.(line);
  }
}

const series = new Map<string, Series>();

/** Writes every count that is waiting. */
function settleRepeats(): void {
  for (const one of series.values()) one.settle();
}

/** Settles, and lets every error start again with full blocks. */
function forgetRepeats(): void {
  settleRepeats();
  series.clear();
}

/** Writes an occurrence as a block, or after a few in a short time counts it into a line. */
export function writeOrFold(occurrence: Occurrence): void {
  if (!series.has(occurrence.key)) {
    Object.assign(backlog, { settle: settleRepeats, forget: forgetRepeats });
    if (series.size >= MAX_ERRORS) forgetRepeats();
    series.set(occurrence.key, new Series());
  }
  series.get(occurrence.key)!.add(occurrence);
}
