/** Finds the errors among a log's records, and works out the bugs that an older log lacks. */
import { bugOf } from "../records/bug.ts";
import { isPlainRecord, type Occurrence } from "./error_groups.ts";
import { bugIn } from "./parse_text.ts";
import { HEADER } from "./splitter.ts";
import type { StoredRecord } from "./stored_record.ts";
import { parseTime } from "./time.ts";

/** What counting needs of a record. */
export type ErrorRecord = Pick<StoredRecord, "id" | "bug" | "time" | "repeats" | "error">;

const BLOCK_HEADER = new RegExp(`^-- START .*\\n${HEADER.source}[^\\n]*?\\][ \\n]`);
const MAX_WAITING = 1000;

/** The error in a record's text; `undefined` for a record of class `L` or a damaged one. */
export function errorIn(
  text: string,
  parse: (text: string) => StoredRecord | undefined,
): ErrorRecord | undefined {
  if (isPlainRecord(text)) return undefined;
  // Nothing after its header makes a text block unreadable, but JSON can be damaged anywhere.
  const [, written, kind, id] = BLOCK_HEADER.exec(text) ?? [];
  const time = written === undefined || kind === "L" ? NaN : parseTime(written);
  const bug = Number.isNaN(time) ? undefined : bugIn(text);
  if (bug !== undefined) {
    return { id: parseInt(id, 16), bug, time, repeats: undefined, error: undefined };
  }
  const record = parse(text);
  return record?.class === "L" ? undefined : record;
}

/**
 * Gives each error its bug. An older log's folded line takes that of its ID's last block, whose
 * heading it has. If that block has rolled away, the line waits for the next.
 */
export class Occurrences {
  readonly #lastBugs = new Map<number, number>();
  readonly #waiting = new Map<number, ((bug: number) => void)[]>();

  /** Calls `take` once: now, for a later record, or in `end`. */
  add(record: ErrorRecord, take: (seen: Occurrence) => void): void {
    const { id, time, repeats, error } = record;
    const give = (bug: number): void => take({ id, bug, time, repeats });
    const own = record.bug ?? (error && bugOf(error));
    if (own !== undefined && repeats === undefined) this.#settle(id, own);
    const bug = own ?? this.#lastBugs.get(id);
    if (bug !== undefined) return give(bug);
    const waiting = this.#waiting.get(id) ?? [];
    this.#waiting.set(id, waiting);
    if (waiting.push(give) >= MAX_WAITING) this.#settle(id, id);
  }

  /** Lets the ID stand for the bug of the lines that never had a block. */
  end(): void {
    for (const id of this.#waiting.keys()) this.#settle(id, id);
  }

  #settle(id: number, bug: number): void {
    this.#lastBugs.set(id, bug);
    this.#waiting.get(id)?.forEach((give) => give(bug));
    this.#waiting.delete(id);
  }
}
