/**
 * Follows a log through rolls, rotations and truncation. A roll puts a new file in place that starts
 * with records already seen, so a replaced file is read again from the first record that is new.
 */
import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { hashId } from "../records/hash_id.ts";
import { attempt, nodeProcess } from "../runtime/platform.ts";
import { Decoder, warnOfEncoding } from "./decoder.ts";
import { backupsOf, isRolling } from "./log_files.ts";
import { Splitter, type Take } from "./splitter.ts";

const CHUNK_BYTES = 1 << 16;
const MARK_BYTES = 64;
/** Enough to cover what writers add to a file while it is being replaced. */
const REMEMBERED = 20_000;
/** How many polls to wait for a writer that is cutting the log in place. */
const PATIENCE_POLLS = 20;

/** An open file, and how far it has been read. */
class Source {
  readonly id: string;
  #file: number | undefined;
  readonly #decoder: Decoder;
  readonly #splitter: Splitter;
  #position = 0;
  /** The last bytes read, which change if the file is truncated and has grown again. */
  #mark: number[] = [];
  #idleAt = -1;

  constructor(path: string, take: Take) {
    this.#file = openSync(path, "r");
    this.id = identity(fstatSync(this.#file, { bigint: true }));
    this.#decoder = new Decoder(() => warnOfEncoding(path));
    this.#splitter = new Splitter(path, take);
  }

  get truncated(): boolean {
    return this.#markAt(this.#position) !== this.#mark.join();
  }

  /** Reads to the present end. */
  drain(): void {
    const buffer = new Uint8Array(CHUNK_BYTES);
    for (
      let length;
      (length = readSync(this.#file!, buffer, 0, CHUNK_BYTES, this.#position)) > 0;
    ) {
      // What a file holds at this place after a cut does not follow on from what was read.
      if (this.truncated) return;
      this.#position += length;
      const last = buffer.subarray(Math.max(0, length - MARK_BYTES), length);
      this.#mark = [...this.#mark, ...last].slice(-MARK_BYTES);
      this.#splitter.push(this.#decoder.push(buffer.subarray(0, length)));
    }
    // The kernel shows a long write page by page, so at the end of a page more may be coming.
    if (this.#position % 4096 !== 0 || this.#idleAt === this.#position) this.#splitter.flush();
    this.#idleAt = this.#position;
  }

  close(): void {
    this.#splitter.flush();
    this.release();
  }

  /** Lets go of the file, and remembers the place. */
  release(): void {
    if (this.#file !== undefined) closeSync(this.#file);
    this.#file = undefined;
  }

  /** Whether the file is open, or could be opened again under one of the names from `paths`. */
  resume(paths: () => string[]): boolean {
    if (this.#file !== undefined) return true;
    const path = paths().findLast((path) => identityAt(path) === this.id);
    const file = this.#file = path ? attempt(() => openSync(path, "r")) : undefined;
    if (file !== undefined && identity(fstatSync(file, { bigint: true })) !== this.id) {
      this.release();
    }
    return this.#file !== undefined;
  }

  #markAt(position: number): string {
    const bytes = new Uint8Array(Math.min(position, MARK_BYTES));
    const length = bytes.length &&
      readSync(this.#file!, bytes, 0, bytes.length, position - bytes.length);
    return bytes.subarray(0, length).join();
  }
}

function identity({ dev, ino }: { dev: bigint; ino: bigint }): string {
  return `${dev}:${ino}`;
}

function identityAt(path: string): string | undefined {
  return attempt(() => identity(statSync(path, { bigint: true })));
}

/** What stays the same when a backup is renamed. Its identity alone may pass to a new file. */
function stampAt(path: string): string | undefined {
  const stats = attempt(() => statSync(path, { bigint: true }));
  return stats && `${identity(stats)}:${stats.size}:${stats.mtimeNs}`;
}

/** A record's length and two hashes of it, in place of its text. */
function keyOf(text: string): number {
  return hashId(text) * 2 ** 21 + (hashId(text.slice(0, 128)) + text.length) % 2 ** 21;
}

/** Hands on each record of a log once, as it is written. */
export class Follower {
  readonly #path: string;
  readonly #take: Take;
  #source: Source | undefined;
  /** The stamps of the backups that are older than the source; `undefined` before the first poll. */
  #older: Set<string | undefined> | undefined;
  /** The newest records handed on, in two generations. */
  #seen: [Set<number>, Set<number>] = [new Set(), new Set()];
  readonly #holds: boolean;
  #waited = 0;

  /**
   * A file that is held open between polls can be read to its end after a roll. On Windows it would
   * block the roll.
   */
  constructor(path: string, take: Take, holds: boolean = nodeProcess?.platform !== "win32") {
    this.#holds = holds;
    this.#path = path;
    this.#take = take;
  }

  /** Reads whatever is new. */
  poll(): void {
    try {
      this.#read();
    } finally {
      if (!this.#holds) this.#source?.release();
    }
  }

  #read(): void {
    const old = this.#source;
    this.#older ??= new Set(this.#files().slice(0, -1).map(stampAt));
    const id = identityAt(this.#path);
    const found = old?.resume(() => id === old.id ? [this.#path] : this.#files());
    if (old && found && !old.truncated) {
      // After the look at the path, so that nothing written before a replacement is missed.
      old.drain();
      if (id === old.id || id === undefined) return;
    }
    if (id === undefined) return;
    if (id === old?.id && isRolling(this.#path) && this.#waited++ < PATIENCE_POLLS) return;
    this.#waited = 0;
    const replacements = this.#replacements(old?.id);
    old?.close();
    for (const [source, begin] of replacements) {
      begin();
      if (source !== replacements.at(-1)![0]) source.close();
    }
    this.#source = replacements.at(-1)?.[0];
  }

  close(): void {
    this.#source?.close();
    this.#source = undefined;
  }

  #files(): string[] {
    return [...backupsOf(this.#path), this.#path].filter((path) => !path.endsWith(".gz"));
  }

  /** The files that came after the one with `oldId`, oldest first, all opened in one quiet moment. */
  #replacements(oldId: string | undefined): [Source, () => void][] {
    for (;;) {
      const paths = this.#files();
      const ids = paths.map(identityAt);
      const stamps = paths.slice(0, -1).map(stampAt);
      const old = oldId === undefined ? -1 : ids.slice(0, -1).indexOf(oldId);
      // A file that is not among the backups has aged out, rolled or been copied and truncated.
      const from = 1 + (old >= 0 ? old : stamps.findLastIndex((stamp) => this.#older!.has(stamp)));
      const opened = paths.slice(from).map((path) => attempt(() => this.#open(path)));
      const steady = this.#files().map(identityAt).join() === ids.join() &&
        opened.every((one, at) => one?.[0].id === ids[from + at]);
      if (steady) {
        this.#older = new Set(stamps);
        return opened.filter((one) => one !== undefined);
      }
      for (const one of opened) one?.[0].close();
      // It may never open, for want of permission; then its own error says so.
      if (opened.at(-1) === undefined && identityAt(this.#path) === ids.at(-1) && ids.at(-1)) {
        this.#open(this.#path)[0].close();
      }
    }
  }

  /** A source, and the function that reads it from its first new record. */
  #open(path: string): [Source, () => void] {
    let take: Take = () => {};
    const source = new Source(path, (text) => take(text));
    return [source, (): void => {
      // What precedes a remembered record is older still, so such records are held until it is clear.
      let held: string[] | undefined = this.#seen[0].size > 0 ? [] : undefined;
      let overlaps = false;
      take = (text): void => {
        const key = keyOf(text);
        const known = this.#seen[0].has(key) || this.#seen[1].has(key);
        if (known && held && !overlaps) held = [];
        if (known) overlaps = true;
        else if (held) held.push(text);
        else this.#handOn(text, key);
      };
      source.drain();
      const fresh = held ?? [];
      held = undefined;
      for (const text of fresh) this.#handOn(text, keyOf(text));
    }];
  }

  #handOn(text: string, key: number): void {
    if (this.#seen[0].size >= REMEMBERED) this.#seen = [new Set(), this.#seen[0]];
    this.#seen[0].add(key);
    this.#take(text);
  }
}
