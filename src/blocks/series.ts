/** One bug's recent occurrences: a few blocks, and then counts. */
import { type LogRecord, newRecord } from "../records/record.ts";
import { later } from "../runtime/lifecycle.ts";
import { Allowance } from "./allowance.ts";

const BLOCKS = { burst: 5, everyMs: 30_000 };
const LINES = { burst: 10, everyMs: 1000 };

/** One occurrence of an error, on its way to a log. */
export interface Occurrence {
  /** Makes the record with the full block. */
  block(): LogRecord;
  /** Gives a folded line this occurrence's own message and fields, if it has any. */
  annotate(line: LogRecord): void;
  write(record: LogRecord): void;
}

/** What a folded line takes from a block. */
export type Heading = Pick<LogRecord, "class" | "id" | "bug" | "level" | "name" | "message">;

/** A block's heading, which does not keep the block alive. */
export function headingOf(record: LogRecord): Heading {
  const { id, bug, level, name, message } = record;
  return { class: record.class, id, bug, level, name, message };
}

/** Writes the occurrences of one bug. */
export class Series {
  /** From the last block. A later message is not read: no variables would tell what to mask in it. */
  heading: Heading;
  readonly #blocks = new Allowance(BLOCKS);
  readonly #lines = new Allowance(LINES);
  #write: Occurrence["write"] | undefined;
  #uncounted = 0;
  #cancelTimer: (() => void) | undefined;

  constructor(heading: Heading) {
    this.heading = heading;
  }

  /** Whether it has a count that is not written yet. */
  get isWaiting(): boolean {
    return this.#uncounted > 0;
  }

  /** Writes a block, or counts the occurrence if there have been enough. */
  add(occurrence: Occurrence): void {
    if (!this.#blocks.take()) return this.count(occurrence);
    this.settle();
    const record = occurrence.block();
    this.heading = headingOf(record);
    occurrence.write(record);
  }

  /** Counts an occurrence into a line, now or soon. */
  count({ annotate, write }: Occurrence): void {
    this.#write = write;
    this.#uncounted++;
    if (this.#lines.take()) return this.settle(annotate);
    this.#cancelTimer ??= later(() => this.settle(), LINES.everyMs);
  }

  /** Writes the count that is waiting. */
  settle(annotate?: Occurrence["annotate"]): void {
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
    if (this.#uncounted === 0) return;
    const line = { ...newRecord(0, "", ""), ...this.heading, repeats: this.#uncounted };
    this.#uncounted = 0;
    annotate?.(line);
    line.message = line.message.split("\n", 1)[0];
    this.#write?.(line);
  }
}
