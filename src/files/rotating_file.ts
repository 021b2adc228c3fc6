/**
 * A rotation only renames, so a write that races with it lands in a backup and is still there, in
 * its writer's order. Leases keep such writes rare, and tell a writer when to look for them.
 */
import type { FileHandle, FileSystem } from "../runtime/file_system.ts";
import { BackedUpFile } from "./backed_up_file.ts";
import { recordsWithin } from "./find_cut.ts";
import { anyHolds, isRefusal } from "./in_place.ts";
import { LEASE_MS, outwaitLeases, SHARES } from "./lease.ts";
import { MAX_ATTEMPTS, type OpenLog, openLog, outpaced } from "./open_log.ts";
import { LF } from "./record_boundary.ts";
import { SizedFile } from "./sized_file.ts";

const MAX_SEARCHED = 100;

type Log = OpenLog<SizedFile>;

const track = (handle: FileHandle): SizedFile => new SizedFile(handle, 0);

/** A log file that becomes `<path>.1` when it is full, while older backups move up a number. */
export class RotatingFile extends BackedUpFile<Log> {
  readonly #capacity: number;
  readonly #share: number;
  readonly #backupCount: number;
  /** The size up to which the lease holds. */
  #leaseBytes: number = 0;
  /** After a refused rotation, the file and the sizes between which not to try again. */
  #putOff: { id: string; from: number; until: number } | undefined;

  /** Does no I/O: the first `append` opens the absolute `path`. Both numbers are above 0. */
  constructor(fs: FileSystem, path: string, maxBytes: number, backupCount: number) {
    super(fs, path);
    // Python rotates before a record that would fill the file exactly.
    this.#capacity = maxBytes - 1;
    this.#share = Math.floor(maxBytes / SHARES);
    this.#backupCount = backupCount;
  }

  /** Adds whole records, and rotates before each that does not fit. */
  protected appendToFile(bytes: Uint8Array): void {
    if (this.#appendLeased(bytes)) return;
    while (bytes.length > 0) bytes = bytes.subarray(this.#appendSome(bytes));
  }

  #appendLeased(bytes: Uint8Array): boolean {
    const log = this.log;
    if (!log || log.file.bytes + bytes.length > this.#leaseBytes) return false;
    const start = performance.now();
    if (start >= this.leaseEnd) return false;
    log.file.add(bytes);
    return performance.now() < this.leaseEnd || this.#confirm(log, start, bytes);
  }

  /** Writes the first record or more, and returns how many bytes that was. */
  #appendSome(bytes: Uint8Array): number {
    let rotated = false;
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const log: Log = this.log && this.#isCurrent(this.log) ? this.log : this.#open();
      const length = recordsWithin(bytes, Math.min(this.#room(log.file), this.#share));
      // One rotation for a record: a long one might never find the new file empty of others' text.
      if (!rotated && this.#isFull(log.file, length)) {
        rotated = this.#tryRotate(log, length);
        continue;
      }
      const start = performance.now();
      if (log.file.torn) log.file.add(Uint8Array.of(LF));
      log.file.add(bytes.subarray(0, length));
      if (this.#confirm(log, start, bytes.subarray(0, length))) return length;
    }
    throw outpaced(this.path);
  }

  #room(file: SizedFile): number {
    const limit = this.#putOff?.id === file.id && file.bytes >= this.#putOff.from
      ? this.#putOff.until
      : this.#capacity;
    return limit - file.bytes - (file.torn ? 1 : 0);
  }

  #isFull(file: SizedFile, length: number): boolean {
    return file.bytes > 0 && length > this.#room(file);
  }

  #open(): Log {
    this.close();
    return this.log = openLog(this.fs, this.path, track);
  }

  /** Whether the path still leads to the open file. If so, its size is brought up to date. */
  #isCurrent({ file }: Log): boolean {
    const info = this.fs.stat(this.path);
    if (info?.id !== file.id) return false;
    file.catchUp(info.size);
    return true;
  }

  /** Whether `bytes`, written to `log` after the time `start`, are in a file that has a name. */
  #confirm(log: Log, start: number, bytes: Uint8Array): boolean {
    const { file, realPath } = log;
    const size = file.bytes;
    this.leaseEnd = 0;
    log.lock.waitForRoll();
    if (!this.#isCurrent(log)) return file.handle.stat().links > 0;
    this.#leaseBytes = file.torn ? 0 : Math.min(this.#capacity, file.bytes + this.#share);
    this.leaseEnd = start + LEASE_MS;
    if (file.stillHolds(bytes, size)) return true;
    // In the order in which rotations move a record, since this writer may have slept through many.
    const backups = Array.from(
      { length: Math.min(this.#backupCount, MAX_SEARCHED) },
      (_, index) => `${realPath}.${index + 1}`,
    );
    return anyHolds(this.fs, [realPath, ...backups], bytes);
  }

  #tryRotate(log: Log, length: number): boolean {
    try {
      return this.#rotate(log, length);
    } catch (error) {
      if (!isRefusal(error)) throw error;
      const { id, bytes } = log.file;
      this.#putOff = { id, from: bytes, until: bytes + this.#capacity };
      this.onOverflow?.(error);
      return true;
    }
  }

  /** Sets the log aside to make room for `length` bytes. False if another writer got in first. */
  #rotate(log: Log, length: number): boolean {
    const { file, lock, realPath } = log;
    const isDue = (): boolean => this.#isCurrent(log) && this.#isFull(file, length);
    this.leaseEnd = 0;
    const claim = lock.acquireForMoves();
    if (!claim) return false;
    try {
      if (!isDue()) return false;
      outwaitLeases(file.othersSeenAt);
      for (let number = this.#firstGap(realPath); number > 1; number--) {
        if (!lock.move(claim, `${realPath}.${number - 1}`, number)) return false;
      }
      // Logrotate takes no lock, and may have emptied or replaced the log by now.
      if (!isDue()) return false;
      // Windows will not rename a file that is open.
      this.close();
      return lock.move(claim, realPath, 1);
    } finally {
      lock.release(claim);
    }
  }

  /**
   * The lowest free backup number, or else the last. Moving only what lies below it takes up an
   * interrupted rotation where it stopped, rather than dropping one more backup.
   */
  #firstGap(realPath: string): number {
    for (let number = 1;; number++) {
      const path = `${realPath}.${number}`;
      const info = this.fs.stat(path);
      if (info?.isFile === false) throw new Error(`Cannot rotate: ${path} is not a regular file`);
      if (!info || number === this.#backupCount) return number;
    }
  }
}
