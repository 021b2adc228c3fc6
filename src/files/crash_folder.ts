/** The folder of saved crashes beside a log, which processes share without a lock. */
import type { FileSystem } from "../runtime/file_system.ts";
import { attempt, pid } from "../runtime/platform.ts";
import { writeFile } from "./write_file.ts";

/** The bounds of one folder. */
export const FOLDER_LIMITS = { files: 100, bytes: 64 * 2 ** 20 } as const;

const SUFFIX = ".crashes";
const CRASH_NAME = /^(\d{8}T\d\d)Z-(0x[\da-f]{8})-(0x[\da-f]{8})\.json$/;
const DRAFT_NAME = /^\.draft-\d+-\w+$/;
/** A draft this old has lost its writer. */
const ABANDONED_MS = 60_000;

/** A crash in a folder, as its name describes it. */
export interface CrashEntry {
  path: string;
  /** The hour in UTC, as `20260131T23`. */
  hour: string;
  id: string;
  bug: string;
}

/** Where the crashes of a log go. */
export function crashFolder(log: string): string {
  return log + SUFFIX;
}

/** Whether a path is the folder of one of `logs`. */
export function isCrashFolder(path: string, logs: readonly string[]): boolean {
  return path.endsWith(SUFFIX) &&
    logs.some((log) => log !== path && log.startsWith(path.slice(0, -SUFFIX.length)));
}

/** The crashes in a folder, oldest first. */
export function crashesIn(fs: FileSystem, folder: string): CrashEntry[] {
  return fs.list(folder).sort().flatMap((name) => {
    const [, hour, id, bug] = CRASH_NAME.exec(name) ?? [];
    return hour ? [{ path: `${folder}/${name}`, hour, id, bug }] : [];
  });
}

/** The hour of an ISO time, as it stands in a name. */
export function hourOf(time: string): string {
  return time.slice(0, 13).replaceAll("-", "");
}

/** Drops the oldest crashes, and first those of a bug that has a newer one. */
function prune(fs: FileSystem, folder: string, kept: string): void {
  for (const name of fs.list(folder).filter((name) => DRAFT_NAME.test(name))) {
    const modified = fs.stat(`${folder}/${name}`)?.modified ?? Infinity;
    if (Date.now() - modified > ABANDONED_MS) attempt(() => fs.remove(`${folder}/${name}`));
  }
  const all = crashesIn(fs, folder).map((entry) => ({ size: 0, ...entry, ...fs.stat(entry.path) }))
    .sort((a, b) => (a.modified ?? 0) - (b.modified ?? 0));
  const newest = new Set(new Map(all.map((entry) => [entry.bug, entry])).values());
  let [files, bytes] = [all.length, all.reduce((sum, { size }) => sum + size, 0)];
  for (const { path, size } of all.sort((a, b) => +newest.has(a) - +newest.has(b))) {
    if (files <= FOLDER_LIMITS.files && bytes <= FOLDER_LIMITS.bytes) return;
    if (path === kept) continue;
    // Another process may have removed it first.
    attempt(() => fs.remove(path));
    files--;
    bytes -= size;
  }
}

/** Adds a crash, whole or not at all. Processes that save one bug at once write the same name. */
export function addCrash(
  fs: FileSystem,
  folder: string,
  { time, id, bug }: { time: string; id: string; bug: string },
  bytes: Uint8Array,
): void {
  const path = `${folder}/${hourOf(time)}Z-${id}-${bug}.json`;
  // Workers and containers share a process ID.
  const draft = `${folder}/.draft-${pid}-${Math.round(performance.now() * 1e6).toString(36)}`;
  try {
    writeFile(fs, draft, bytes);
    fs.rename(draft, path);
  } catch (failure) {
    attempt(() => fs.remove(draft));
    throw failure;
  }
  attempt(() => prune(fs, folder, path));
}
