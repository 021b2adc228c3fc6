/** The errors of a log, grouped by their ID and their bug. */
import { callsOf, callText } from "../records/bug.ts";
import type { Place } from "../records/report.ts";
import type { StoredRecord } from "./stored_record.ts";

/** What counting needs to know of an `E` or `C` record. */
export interface Occurrence {
  id: number;
  bug: number;
  time: number;
  /** `undefined` for a block. */
  repeats: number | undefined;
}

const PLAIN_RECORD = /^(?:\d\S+(?: \S+)? L 0x|\{"v":1,"time":"[^"]+","class":"L")/;

/** Whether a record's start shows that it is of class `L`. */
export function isPlainRecord(text: string): boolean {
  return PLAIN_RECORD.test(text);
}

/** The occurrences of one error. */
export class ErrorGroup {
  /** Of the occurrence to show. */
  id = 0;
  bug = 0;
  /** Folded repeats included. */
  count = 0;
  /** Microseconds since 1970. */
  first = Infinity;
  last = -Infinity;
  /** The time of its latest block; `-Infinity` while it has only folded repeats. */
  #blockTime = -Infinity;

  /** Counts one, and says whether it is now the one to show: the latest block, if there is any. */
  add({ id, bug, time, repeats }: Occurrence): boolean {
    this.count += repeats ?? 1;
    this.first = Math.min(this.first, time);
    this.last = Math.max(this.last, time);
    const blockTime = repeats === undefined ? time : -Infinity;
    if (blockTime < this.#blockTime) return false;
    this.#blockTime = blockTime;
    this.id = id;
    this.bug = bug;
    return true;
  }
}

/** Orders groups: most frequent first, and of those the most recent. */
export function byFrequency(a: ErrorGroup, b: ErrorGroup): number {
  return b.count - a.count || b.last - a.last;
}

/** Where an error arose: its innermost frame, or else the place that reported it. */
export function placeOf({ error }: StoredRecord): Place | undefined {
  return error && callsOf(error)[0];
}

/** For each of an ID's bugs, the innermost of the callers that the fewest others have too. */
export function tellingCallers(records: (StoredRecord | undefined)[]): (Place | undefined)[] {
  const callers = records.map((record) => record?.error && callsOf(record.error).slice(1));
  const blocks = callers.filter((calls) => calls !== undefined);
  const counts = new Map<string, number>();
  for (const calls of blocks) {
    for (const call of new Set(calls.map(callText))) counts.set(call, (counts.get(call) ?? 0) + 1);
  }
  return callers.map((calls = []) => {
    const shares = calls.map((call) => counts.get(callText(call))!);
    const least = Math.min(...shares);
    return least < blocks.length ? calls[shares.indexOf(least)] : undefined;
  });
}
