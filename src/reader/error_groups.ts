/** The errors of a log, grouped by their ID. */
import type { Place } from "../errors/report.ts";
import type { StoredRecord } from "./stored_record.ts";
import { parseTime } from "./time.ts";

/** All occurrences of one error. */
export interface ErrorGroup {
  id: number;
  /** Folded repeats included. */
  count: number;
  /** Microseconds since 1970. */
  first: number;
  last: number;
  /** The text of its latest block, or of a folded record if no block is left. */
  latest: string;
  /** The time of that block; `-Infinity` if there is none. */
  blockTime: number;
}

/** What an `E` or `C` record says at its start and end, which is all that counting needs. */
export interface Occurrence {
  id: number;
  time: number;
  /** `undefined` for a block. */
  repeats: number | undefined;
}

const TEXT = /^(?:-- START .*\n)?(\d\S+(?: \S+)?) [EC] (0x[\da-f]{8}) \[/;
const JSON_HEAD = /^\{"v":1,"time":"([^"]+)","class":"[EC]","id":"(0x[\da-f]{8})"/;

/** Reads a block's ID and time without parsing it; `undefined` for any other record. */
export function glanceAtBlock(text: string): Occurrence | undefined {
  const isJson = text.startsWith("{");
  if (isJson ? !text.endsWith("}}\n") : !text.startsWith("--")) return undefined;
  const [, time, id] = (isJson ? JSON_HEAD : TEXT).exec(text) ?? [];
  const micros = time === undefined ? NaN : parseTime(time);
  return Number.isNaN(micros) ? undefined : { id: Number(id), time: micros, repeats: undefined };
}

/** Counts errors in memory that grows only with the number of IDs. */
export class ErrorGroups {
  readonly #groups = new Map<number, ErrorGroup>();

  /** Adds one occurrence, whose record has this text. */
  add({ id, time, repeats }: Occurrence, text: string): void {
    let group = this.#groups.get(id);
    if (!group) {
      group = { id, count: 0, first: time, last: time, latest: text, blockTime: -Infinity };
      this.#groups.set(id, group);
    }
    group.count += repeats ?? 1;
    group.first = Math.min(group.first, time);
    group.last = Math.max(group.last, time);
    if (repeats !== undefined || time < group.blockTime) return;
    group.latest = text;
    group.blockTime = time;
  }

  /** The groups, most frequent first, and of those the most recent. */
  sorted(): ErrorGroup[] {
    return [...this.#groups.values()].sort((a, b) => b.count - a.count || b.last - a.last);
  }
}

/** Where an error arose: its innermost frame, or else the place that reported it. */
export function placeOf({ error }: StoredRecord): Place | undefined {
  return error?.frames.findLast((frame): frame is Place => !("folded" in frame)) ?? error?.from;
}
