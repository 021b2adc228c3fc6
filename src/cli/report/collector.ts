/** Chooses, in bounded memory, the records that a report holds. */
import { ErrorGroup, isPlainRecord, type Occurrence } from "../../reader/error_groups.ts";
import { Occurrences } from "../../reader/occurrences.ts";
import type { StoredRecord } from "../../reader/stored_record.ts";
import { formatJson } from "../../records/json_format.ts";
import { Timeline } from "./timeline.ts";

/** The bounds of a report. Sizes are in characters of log text. */
export interface Limits {
  /** How many of the last records are kept, and their size in all. */
  records: number;
  recordsSize: number;
  /** The size past which one record is cut to its heading. */
  recordSize: number;
  /** How many bugs are listed. */
  groups: number;
  /** The size of all the latest blocks with their neighbours, which are kept however old. */
  pinnedSize: number;
}

/** Room for a full default log, in a page that still opens quickly. */
export const LIMITS: Limits = {
  records: 100_000,
  recordsSize: 16_000_000,
  recordSize: 2_000_000,
  groups: 2000,
  pinnedSize: 8_000_000,
};

/** How many records surround a block. */
export const NEIGHBOURS = { before: 10, after: 5 } as const;

/** A record, held as text, which is smaller than its parsed form. */
export interface Entry {
  /** Its place among all that were read, from 0. */
  position: number;
  text: string;
  /** Only its heading is left. */
  cut: boolean;
  /** For an error, the bug that it was counted under. */
  bug?: number;
}

/** All occurrences of one bug under one ID. */
export class Group extends ErrorGroup {
  readonly timeline: Timeline = new Timeline();
  /** Its latest block, then that block's neighbours. */
  pinned: Entry[] = [];
}

const HEADING_LENGTH = 300;

/** Takes the records of some logs in turn. */
export class Collector {
  readonly groups: Map<string, Group> = new Map();
  /** How many records were read. */
  total: number = 0;
  /** Occurrences of bugs that came too late to be listed. */
  ungrouped: number = 0;
  readonly parse: (text: string) => StoredRecord | undefined;
  readonly #limits: Limits;
  readonly #occurrences = new Occurrences();
  readonly #recent = new Map<number, Entry>();
  #oldest = 0;
  #recentSize = 0;
  #pinnedSize = 0;
  /** The groups whose latest block still lacks some of the records after it. */
  readonly #waiting = new Set<Group>();

  constructor(parse: (text: string) => StoredRecord | undefined, limits: Limits = LIMITS) {
    this.parse = parse;
    this.#limits = limits;
  }

  /** Adds the text of the next record. */
  add(text: string): void {
    // An error is parsed at once, so that a damaged block never displaces a whole one.
    const record = isPlainRecord(text) ? null : this.parse(text);
    if (record === undefined) return;
    const whole = { position: this.total, text, cut: false };
    const entry = text.length > this.#limits.recordSize ? this.#heading(whole) : whole;
    if (!entry) return;
    for (const group of this.#waiting) {
      this.#pin(group, entry);
      if (entry.position >= group.pinned[0].position + NEIGHBOURS.after) {
        this.#waiting.delete(group);
      }
    }
    if (record && record.class !== "L") {
      this.#occurrences.add(record, (seen) => this.#count(seen, entry));
    }
    this.#remember(entry);
  }

  /** Ends the counting, and gives the records that were kept, in the order of reading. */
  entries(): Entry[] {
    this.#occurrences.end();
    const pinned = [...this.groups.values()].flatMap((group) => group.pinned);
    const all = new Map(pinned.map((entry) => [entry.position, entry]));
    for (const [position, entry] of this.#recent) all.set(position, entry);
    return [...all.values()].sort((a, b) => a.position - b.position);
  }

  #remember(entry: Entry): void {
    const { records, recordsSize } = this.#limits;
    this.#recent.set(this.total++, entry);
    this.#recentSize += entry.text.length;
    while (this.#recent.size > records || this.#recentSize > recordsSize) {
      this.#recentSize -= this.#recent.get(this.#oldest)!.text.length;
      this.#recent.delete(this.#oldest++);
    }
  }

  #count(seen: Occurrence, entry: Entry): void {
    const { id, bug, time, repeats } = seen;
    const key = `${id} ${bug}`;
    entry.bug = bug;
    let group = this.groups.get(key);
    if (!group) {
      if (this.groups.size >= this.#limits.groups) {
        this.ungrouped += repeats ?? 1;
        return;
      }
      group = new Group();
      this.groups.set(key, group);
    }
    group.timeline.add(time, repeats ?? 1);
    if (group.add(seen)) this.#pinBlock(group, entry);
  }

  #pinBlock(group: Group, entry: Entry): void {
    for (const { text } of group.pinned) this.#pinnedSize -= text.length;
    const block = this.#fits(entry) ? entry : this.#heading(entry)!;
    group.pinned = [block];
    this.#pinnedSize += block.text.length;
    for (let back = 1; back <= NEIGHBOURS.before; back++) {
      const neighbour = this.#recent.get(entry.position - back);
      if (neighbour) this.#pin(group, neighbour);
    }
    this.#waiting.add(group);
  }

  #fits({ text }: Entry): boolean {
    return this.#pinnedSize + text.length <= this.#limits.pinnedSize;
  }

  #pin(group: Group, neighbour: Entry): void {
    // Neighbours leave half of the room to blocks, which matter more.
    if (this.#pinnedSize + neighbour.text.length > this.#limits.pinnedSize / 2) return;
    group.pinned.push(neighbour);
    this.#pinnedSize += neighbour.text.length;
  }

  #heading({ position, text, bug }: Entry): Entry | undefined {
    const record = this.parse(text);
    if (!record) return undefined;
    const clip = (long: string): string => long.slice(0, HEADING_LENGTH);
    const { name, message, error } = record;
    const heading = {
      ...record,
      name: clip(name),
      message: clip(message),
      value: undefined,
      context: undefined,
      error: error && { type: clip(error.type), message: clip(error.message), frames: [] },
    };
    return { position, text: formatJson(heading, record.pid ?? null), cut: true, bug };
  }
}
