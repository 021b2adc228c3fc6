/** The records that a running program has sent, as the data of a report page. */
import { parseRecord } from "../../reader/parse_record.ts";
import type { StoredRecord } from "../../reader/stored_record.ts";
import { Collector, LIMITS } from "../report/collector.ts";
import { type PageData, pageData } from "../report/page_data.ts";
import { KEPT_ERRORS, type Slot } from "./channel.ts";

/** The page gets all of it at each change, so it is far less than a file's report holds. */
const LIVE_LIMITS = { ...LIMITS, records: 1000, recordsSize: 2_000_000, pinnedSize: 2_000_000 };

/** A page's data, and which change it is from. */
export interface LiveData extends PageData {
  version: number;
  ended: boolean;
}

/** Collects records, and tells those who wait for a change. */
export class LiveReport {
  readonly #title: string;
  readonly #collector = new Collector((text) => this.#parse(text), LIVE_LIMITS);
  /** By the text of the record. */
  readonly #slots = new Map<string, Slot[]>();
  readonly #waiting = new Set<() => void>();
  #version = 0;
  #ended = false;

  constructor(title: string) {
    this.#title = title;
  }

  add(text: string, slots: Slot[]): void {
    if (slots.length > 0) this.#slots.set(text, slots);
    if (this.#slots.size > KEPT_ERRORS) this.#slots.delete(this.#slots.keys().next().value!);
    this.#collector.add(text);
    this.#change();
  }

  /** Notes that the program is over, and its consoles with it. */
  end(): void {
    this.#ended = true;
    this.#slots.clear();
    this.#change();
  }

  /** Calls `tell` once there is something newer than `version`. Returns a way to stop waiting. */
  after(version: number, tell: () => void): () => void {
    if (version === this.#version) this.#waiting.add(tell);
    else tell();
    return (): void => void this.#waiting.delete(tell);
  }

  data(): LiveData {
    const data = pageData(this.#collector, [this.#title], { skipped: 0, bytes: 0 });
    return { ...data, version: this.#version, ended: this.#ended };
  }

  #change(): void {
    this.#version++;
    for (const tell of this.#waiting) tell();
    this.#waiting.clear();
  }

  #parse(text: string): StoredRecord | undefined {
    const record = parseRecord(text, { skipped: 0 });
    for (const { path, frame, key } of this.#slots.get(text) ?? []) {
      const error = path.reduce((outer, index) => outer?.related?.[index]?.error, record?.error);
      Object.assign(error?.frames[frame] ?? {}, { console: key });
    }
    return record;
  }
}
