/**
 * Each writer knows when the file that it has open is due. The first to come after that time takes
 * the lock and sets the file aside; the others find a new file, which has a period of its own.
 */
import type { FileSystem } from "../runtime/file_system.ts";
import { attempt } from "../runtime/platform.ts";
import { BackedUpFile } from "./backed_up_file.ts";
import { anyHolds, isRefusal } from "./in_place.ts";
import { LEASE_MS, outwaitLeases } from "./lease.ts";
import { splitPath } from "./open_file.ts";
import { MAX_ATTEMPTS, type OpenLog, openLog, outpaced } from "./open_log.ts";
import { type Period, periodFrom, type Schedule, suffixOrder } from "./schedule.ts";
import { SizedFile } from "./sized_file.ts";
import { mended } from "./write_bytes.ts";

/** A writer may have slept through any number of rotations. So many are searched whatever their age. */
const RECENT_BACKUPS = 3;
/** How far a file's time may lag behind the process's clock. */
const CLOCK_SLACK_MS = 1000;

type Log = OpenLog<SizedFile> & { period: Period };

/** A log file that becomes `<path>.<date>` when its period is over. */
export class TimedFile extends BackedUpFile<Log> {
  readonly #schedule: Schedule;
  readonly #backupCount: number;
  readonly #now: () => number;

  /** Does no I/O: the first `append` opens the absolute `path`. A `backupCount` of 0 keeps all. */
  constructor(
    fs: FileSystem,
    path: string,
    schedule: Schedule,
    backupCount: number,
    now: () => number = (): number => Date.now(),
  ) {
    super(fs, path);
    this.#schedule = schedule;
    this.#backupCount = backupCount;
    this.#now = now;
  }

  /** Adds whole records, after a rotation if one is due. */
  protected appendToFile(bytes: Uint8Array): void {
    for (let tries = 0; tries < MAX_ATTEMPTS; tries++) if (this.#tryAppend(bytes)) return;
    throw outpaced(this.path);
  }

  #tryAppend(bytes: Uint8Array): boolean {
    const start = performance.now();
    const log = this.log && (start < this.leaseEnd || this.#isCurrent(this.log))
      ? this.log
      : this.#open();
    if (this.#now() >= log.period.end) {
      this.#rotate(log);
      return false;
    }
    const { file } = log;
    file.add(mended(bytes, file.torn));
    if (performance.now() < this.leaseEnd) return true;
    const size = file.bytes;
    log.lock.waitForRoll();
    if (!this.#isCurrent(log)) return file.handle.stat().links > 0;
    this.leaseEnd = start + LEASE_MS;
    if (file.stillHolds(bytes, size)) return true;
    // The backups are listed last, since another rotation may come while the file is being read.
    return anyHolds(this.fs, [log.realPath], bytes) ||
      anyHolds(this.fs, this.#backupsSince(log, start), bytes);
  }

  /** The backups that may hold what was written at `start`, by `performance.now`. Newest first. */
  #backupsSince(log: Log, start: number): string[] {
    const since = performance.timeOrigin + start - CLOCK_SLACK_MS;
    return this.#backups(log).map((path) => ({ path, written: this.fs.stat(path)?.modified ?? 0 }))
      .sort((a, b) => b.written - a.written)
      .filter(({ written }, index) => index < RECENT_BACKUPS || written >= since)
      .map(({ path }) => path);
  }

  #open(): Log {
    this.close();
    const log = openLog(this.fs, this.path, (handle) => new SizedFile(handle, 0));
    const written = log.file.bytes > 0 ? attempt(() => log.file.handle.stat().modified) : undefined;
    const period = periodFrom(Math.min(written ?? Infinity, this.#now()), this.#schedule);
    return this.log = { ...log, period };
  }

  /** Whether the path still leads to the open file. If so, its size is brought up to date. */
  #isCurrent(log: Log): boolean {
    const info = this.fs.stat(this.path);
    if (info?.id !== log.file.id) return false;
    if (info.size < log.file.bytes) log.period = periodFrom(this.#now(), this.#schedule);
    log.file.catchUp(info.size);
    return true;
  }

  #rotate(log: Log): void {
    this.leaseEnd = 0;
    try {
      const claim = log.lock.acquireForMoves();
      if (!claim) return;
      try {
        if (!this.#setAside(log, claim)) return;
      } finally {
        log.lock.release(claim);
      }
    } catch (error) {
      if (!isRefusal(error)) throw error;
      this.onOverflow?.(error);
    }
    this.#open().period = periodFrom(this.#now(), this.#schedule);
  }

  /** False if another writer got in first. */
  #setAside(log: Log, claim: string): boolean {
    const { file, lock, period, realPath } = log;
    outwaitLeases(performance.now());
    if (!this.#isCurrent(log) || log.period !== period) return false;
    // A backup is never replaced: these records then go with those of the next period.
    if (file.bytes === 0 || this.fs.stat(`${realPath}.${period.suffix}`)) return true;
    // Windows will not rename a file that is open.
    this.close();
    if (!lock.move(claim, realPath, period.suffix)) return false;
    if (this.#backupCount === 0) return true;
    const surplus = this.#backups(log).slice(0, -this.#backupCount);
    // One that a reader holds goes at a later rotation.
    for (const path of surplus) attempt(() => this.fs.remove(path));
    return true;
  }

  /** The backups that this schedule could have named, oldest first. */
  #backups({ realPath, period }: Log): string[] {
    const [folder, name] = splitPath(realPath);
    const length = suffixOrder(period.suffix)?.length;
    return this.fs.list(folder).filter((other) => other.startsWith(`${name}.`))
      .map((other) => [suffixOrder(other.slice(name.length + 1)) ?? "", folder + other])
      .filter(([order]) => order.length === length)
      .sort(([a], [b]) => a < b ? -1 : 1).map(([, path]) => path);
  }
}
