/**
 * A roll copies the newest records to a draft and renames it over the log, so a kill leaves one
 * whole file or the other. What another writer appends after the copy would be lost, so:
 *
 * - After a write, a writer waits out any roll, and writes again if the new file lacks its text.
 * - That check earns a lease (see lease.ts), which a roller lets run out before it copies.
 *
 * Where the rename is refused, the log is emptied and given the kept records in one write.
 */
import type { FileSystem } from "../runtime/file_system.ts";
import { AppendFile } from "./append_file.ts";
import {
  bytesOf,
  type ByteSource,
  chunks,
  holdsLines,
  inMemory,
  joined,
  linesIn,
} from "./byte_source.ts";
import { CountedFile } from "./counted_file.ts";
import { isGrowing } from "./file_end.ts";
import { type Extent, findCut, recordsAround } from "./find_cut.ts";
import { emptyFile, isRefusal } from "./in_place.ts";
import { LEASE_MS, outwaitLeases, SHARES } from "./lease.ts";
import type { LogFile, Records } from "./log_file.ts";
import { closeQuietly, isStream, openFile } from "./open_file.ts";
import { MAX_ATTEMPTS, type OpenLog, openLog, outpaced } from "./open_log.ts";
import type { Draft } from "./roll_lock.ts";
import { encoded, mended, writeBytes } from "./write_bytes.ts";

type Log = OpenLog<CountedFile>;

/** One log file that drops its oldest whole records to stay within a number of lines. */
export class RollingFile implements LogFile {
  onOverflow?: (cause: unknown) => void;
  readonly #fs: FileSystem;
  readonly #path: string;
  readonly #maxLines: number;
  #log: Log | undefined;
  #stream: AppendFile | undefined;
  #shared: boolean = false;
  #keptLines: number = 0;
  #leaseEnd: number = 0;
  /** The count of lines up to which the lease holds. */
  #leaseLines: number = 0;
  /** After a refused roll, the count of lines at which to try again. */
  #retryAbove: number = 0;

  /** Does no I/O: the first `append` opens the absolute `path`. */
  constructor(fs: FileSystem, path: string, maxLines: number) {
    this.#fs = fs;
    this.#path = path;
    this.#maxLines = maxLines;
  }

  /** Adds whole records, and rolls if they do not fit. */
  append(records: Records, lines: number = linesIn(encoded(records))): void {
    const text = encoded(records);
    const log = this.#log;
    try {
      if (log && log.file.lines + lines <= this.#leaseLines) {
        const start = performance.now();
        if (start < this.#leaseEnd) {
          log.file.write(text, lines);
          if (performance.now() < this.#leaseEnd || this.#confirm(log, text, lines, start)) return;
        }
      }
      this.#appendChecked(text, lines);
    } catch (error) {
      // The next call must look at the file, which may now end in half a record.
      this.#leaseEnd = 0;
      throw error;
    }
  }

  /** Releases the file. */
  close(): void {
    closeQuietly(this.#log?.file.handle);
    this.#stream?.close();
    this.#log = this.#stream = undefined;
    this.#leaseEnd = this.#keptLines = 0;
  }

  #appendChecked(text: Uint8Array, lines: number): void {
    if (!this.#log && !this.#stream && isStream(this.#fs, this.#path)) {
      this.#stream = new AppendFile(this.#fs, this.#path);
    }
    if (this.#stream) return this.#appendToStream(this.#stream, text);
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const log = this.#log && this.#isCurrent(this.#log) ? this.#log : this.#open();
      const { file } = log;
      const mend = Number(file.torn);
      if (file.lines + mend + lines > this.#rollAbove()) {
        if (this.#roll(log, text, lines)) return;
      } else {
        const start = performance.now();
        file.write(mended(text, file.torn), mend + lines);
        if (this.#confirm(log, text, lines, start)) return;
      }
    }
    throw outpaced(this.#path);
  }

  #appendToStream(stream: AppendFile, text: Uint8Array): void {
    try {
      stream.append(text);
    } catch (error) {
      // It may be a folder that someone is about to clear away for a regular file.
      this.close();
      throw error;
    }
  }

  #rollAbove(): number {
    const max = this.#maxLines;
    if (this.#retryAbove > 0) return this.#retryAbove;
    if (!this.#shared) return max;
    // A quarter early, which leaves room for the shares of eight others.
    return Math.min(max, Math.ceil(Math.max(this.#keptLines, max / 2) + max / 4));
  }

  #open(): Log {
    this.close();
    return this.#log = openLog(this.#fs, this.#path, (handle) => new CountedFile(handle, 0, 0));
  }

  /** Whether the path still leads to the open file. If so, its count is brought up to date. */
  #isCurrent(log: Log): boolean {
    const info = this.#fs.stat(this.#path);
    if (info?.id !== log.file.id) {
      if (info?.size) this.#shared = true;
      this.#retryAbove = 0;
      return false;
    }
    log.mode = info.mode;
    if (info.size < log.file.bytes) this.#retryAbove = 0;
    if (log.file.catchUp(info.size)) this.#shared = true;
    return true;
  }

  /** Whether `text`, written to `log` after the time `start`, is safe from every roll so far. */
  #confirm(log: Log, text: Uint8Array, lines: number, start: number): boolean {
    this.#leaseEnd = 0;
    const size = log.file.bytes;
    log.lock.waitForRoll();
    if (this.#isCurrent(log)) {
      const { handle, bytes } = log.file;
      if (!log.file.stillHolds(text, size) && !holdsLines(handle, bytes, lastRecord(text, lines))) {
        return false;
      }
      const room = this.#rollAbove() - log.file.lines;
      const share = this.#shared ? Math.min(room, this.#maxLines / SHARES) : room / 2;
      this.#leaseLines = log.file.torn ? 0 : log.file.lines + share;
      this.#leaseEnd = start + LEASE_MS;
      // Writers that raced for the last lines may have overfilled it, and this may be the last.
      if (log.file.lines > Math.max(this.#maxLines, this.#retryAbove)) {
        this.#roll(log, new Uint8Array(), 0);
      }
      return true;
    }
    const moved = log.file.handle.stat().links > 0;
    const { file } = this.#open();
    return moved || holdsLines(file.handle, file.bytes, lastRecord(text, lines));
  }

  /** Replaces the log with its newest records and `text`. False if another writer got in first. */
  #roll(log: Log, text: Uint8Array, lines: number): boolean {
    this.#leaseEnd = this.#retryAbove = 0;
    try {
      return this.#rollLocked(log, text, lines);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      this.#retryAbove = log.file.lines + lines + Math.ceil(this.#maxLines / 2);
      this.onOverflow?.(error);
      return false;
    }
  }

  #rollLocked(log: Log, text: Uint8Array, lines: number): boolean {
    let draft: Draft | undefined;
    try {
      draft = log.lock.acquire(log.mode);
    } catch (error) {
      // The folder is read-only. Without a lock, only a lone writer can cut safely.
      if (!isRefusal(error) || this.#shared) throw error;
      const { source, cut, whole } = this.#plan(log.file, text, lines);
      return this.#cutInPlace(log, bytesOf(source, cut.bytes, whole.bytes));
    }
    if (!draft) return false;
    let committed = false;
    let draftOpen = true;
    try {
      const file = this.#outwaitWriters(log) && this.#fill(draft, log.file, text, lines);
      if (!file || this.#fs.stat(log.realPath)?.id !== log.file.id) return false;
      // Windows will not replace a file that is open.
      this.close();
      try {
        committed = log.lock.commit(draft, log.realPath);
      } catch (error) {
        if (!isRefusal(error)) throw error;
        const kept = bytesOf(draft.handle, 0, file.bytes);
        closeQuietly(draft.handle);
        draftOpen = false;
        return this.#commitClosed(log, draft, kept);
      }
      if (committed) {
        this.#log = { ...log, file };
        this.#keptLines = file.lines;
      }
      return committed;
    } finally {
      if (!draftOpen) log.lock.release(draft.path);
      else if (!committed) log.lock.discard(draft);
    }
  }

  /** Windows may refuse only because the draft was open. */
  #commitClosed(log: Log, draft: Draft, kept: Uint8Array): boolean {
    try {
      return log.lock.commit(draft, log.realPath);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      return this.#cutInPlace(log, kept);
    }
  }

  #cutInPlace({ realPath }: Log, kept: Uint8Array): true {
    this.close();
    const handle = openFile(this.#fs, realPath, "a");
    try {
      emptyFile(this.#fs, realPath);
      writeBytes(handle, kept);
    } finally {
      closeQuietly(handle);
    }
    return true;
  }

  /** The log with `text` added, and where to cut that. */
  #plan(
    old: CountedFile,
    text: Uint8Array,
    lines: number,
  ): { source: ByteSource; cut: Extent; whole: Extent } {
    const added = mended(text, old.torn);
    const source = joined(old.handle, old.bytes, added);
    const whole = { bytes: old.bytes + added.length, lines: old.lines + Number(old.torn) + lines };
    const cut = findCut(source, whole, this.#maxLines);
    return { source, cut, whole };
  }

  /** Counts all that no writer will check on again. False if the log was replaced meanwhile. */
  #outwaitWriters(log: Log): boolean {
    const { file } = log;
    // The count is complete only if it began after the leases ended, so the clock is read first.
    const countedAt = performance.now();
    if (!this.#isCurrent(log)) return false;
    if (countedAt >= file.othersSeenAt + LEASE_MS) return true;
    outwaitLeases(file.othersSeenAt);
    do {
      if (!this.#isCurrent(log)) return false;
    } while (this.#shared && isGrowing(file.handle, file.bytes));
    return true;
  }

  /** Writes what is to be kept to the draft. Nothing if the log was truncated meanwhile. */
  #fill(draft: Draft, old: CountedFile, text: Uint8Array, lines: number): CountedFile | undefined {
    const { source, cut, whole } = this.#plan(old, text, lines);
    let copied = 0;
    for (const chunk of chunks(source, cut.bytes, whole.bytes)) {
      writeBytes(draft.handle, chunk);
      copied += chunk.length;
    }
    if (cut.bytes + copied < whole.bytes) return undefined;
    return new CountedFile(draft.handle, copied, whole.lines - cut.lines);
  }
}

/** A roll may keep only the end of a batch, so its last record stands for all of it. */
function lastRecord(text: Uint8Array, lines: number): Uint8Array {
  return text.subarray(recordsAround(inMemory(text), text.length, lines).before.bytes);
}
