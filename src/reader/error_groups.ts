/** The errors of a log, grouped by their ID. */
import type { Place } from "../records/report.ts";
import { HEADER } from "./splitter.ts";
import type { StoredRecord } from "./stored_record.ts";
import { parseTime } from "./time.ts";

/** What an `E` or `C` record says at its start, which is all that counting needs. */
export interface Occurrence {
  id: number;
  time: number;
  /** `undefined` for a block. */
  repeats: number | undefined;
}

const PLAIN_RECORD = /^(?:\d\S+(?: \S+)? L 0x|\{"v":1,"time":"[^"]+","class":"L")/;
const BLOCK_HEADER = new RegExp(`^-- START .*\\n${HEADER.source}[^\\n]*?\\][ \\n]`);

/** Whether a record's start shows that it is of class `L`. */
export function isPlainRecord(text: string): boolean {
  return PLAIN_RECORD.test(text);
}

/** The error in a record's text; `undefined` for a record of class `L` or a damaged one. */
export function occurrenceIn(
  text: string,
  parse: (text: string) => StoredRecord | undefined,
): Occurrence | undefined {
  if (isPlainRecord(text)) return undefined;
  // Nothing after its header makes a text block unreadable, but JSON can be damaged anywhere.
  const [, written, kind, id] = BLOCK_HEADER.exec(text) ?? [];
  const time = written === undefined || kind === "L" ? NaN : parseTime(written);
  if (!Number.isNaN(time)) return { id: parseInt(id, 16), time, repeats: undefined };
  const record = parse(text);
  return record?.class === "L" ? undefined : record;
}

/** The occurrences of one error. */
export class ErrorGroup {
  readonly id: number;
  /** Folded repeats included. */
  count = 0;
  /** Microseconds since 1970. */
  first = Infinity;
  last = -Infinity;
  /** The time of its latest block; `-Infinity` while it has only folded repeats. */
  #blockTime = -Infinity;

  constructor(id: number) {
    this.id = id;
  }

  /** Counts one, and says whether it is now the one to show: the latest block, if there is any. */
  add({ time, repeats }: Occurrence): boolean {
    this.count += repeats ?? 1;
    this.first = Math.min(this.first, time);
    this.last = Math.max(this.last, time);
    const blockTime = repeats === undefined ? time : -Infinity;
    if (blockTime < this.#blockTime) return false;
    this.#blockTime = blockTime;
    return true;
  }
}

/** Orders groups: most frequent first, and of those the most recent. */
export function byFrequency(a: ErrorGroup, b: ErrorGroup): number {
  return b.count - a.count || b.last - a.last;
}

/** Where an error arose: its innermost frame, or else the place that reported it. */
export function placeOf({ error }: StoredRecord): Place | undefined {
  return error?.frames.findLast((frame): frame is Place => !("folded" in frame)) ?? error?.from;
}
