/** Which files make up a log. */
import { existsSync, readdirSync, readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { isCrashFolder } from "../files/crash_folder.ts";
import { lockFolder } from "../files/roll_lock.ts";
import { suffixOrder } from "../files/schedule.ts";
import { attempt, permitted } from "../runtime/platform.ts";
import { STDIN_PATH } from "./file_chunks.ts";

type Backup = [suffix: string, path: string];

function namesIn(folder: string): string[] {
  return permitted({ name: "read", path: folder }) && attempt(() => readdirSync(folder)) || [];
}

/** The backups that an interrupted rotation left on the way to their numbers. */
function parkedBackups(path: string): Backup[] {
  const lock = lockFolder(path);
  return namesIn(lock).flatMap((claim) =>
    namesIn(join(lock, claim)).map((name): Backup => [name, join(lock, claim, name)])
  );
}

/** Whether a writer is rolling or rotating a log, or died while it was. */
export function isRolling(log: string): boolean {
  return namesIn(lockFolder(targetOf(log))).length > 0;
}

/** The file that a link leads to, even one that is missing just after a rotation. */
function targetOf(path: string): string {
  if (path === STDIN_PATH || !permitted({ name: "read", path })) return path;
  const target = attempt(() => readlinkSync(path));
  if (target === undefined) return path;
  return attempt(() => realpathSync(resolve(path))) ?? resolve(dirname(path), target);
}

/** The numbered and dated backups of a file, plain or gzipped, oldest first. A link's lie beside its target. */
export function backupsOf(log: string): string[] {
  const path = targetOf(log);
  const name = basename(path);
  const placed = namesIn(dirname(path)).filter((other) => other.startsWith(`${name}.`))
    .map((other) => other.slice(name.length))
    .map((end): Backup => [end.slice(1).replace(/\.gz$/, ""), path + end]);
  const all = [...placed, ...parkedBackups(path)];
  const numbered = all.filter(([suffix]) => /^\d+$/.test(suffix)).sort(([a], [b]) => +b - +a);
  const dated = all.filter(([suffix]) => suffixOrder(suffix))
    .sort(([a], [b]) => suffixOrder(a)! < suffixOrder(b)! ? -1 : 1);
  return [...numbered, ...dated].map(([, file]) => file);
}

/** The log that a numbered or dated backup belongs to; for any other file, its unzipped name. */
export function logOf(path: string): string {
  const name = path.replace(/\.gz$/, "");
  const [end = "", suffix] = /\.(\d[\d_-]*(?:\.repeat)?)$/.exec(name) ?? [];
  const isBackup = end !== "" && (/^\d+$/.test(suffix) || suffixOrder(suffix));
  return isBackup ? name.slice(0, -end.length) : name;
}

/** The files to read, each once: every log after its backups, even if a glob named those too. */
export function logFiles(named: readonly string[], withBackups: boolean): string[] {
  // A glob such as `app.log*` also finds the log's saved crashes.
  const paths = named.filter((path) => !isCrashFolder(path, named));
  const backups = paths.map((path) => withBackups ? backupsOf(path) : []);
  const covered = new Set(backups.flat().map((path) => resolve(path)));
  const files = paths.flatMap((path, at) => {
    if (covered.has(resolve(path))) return [];
    // After a rotation there is no newest file until the next record.
    return backups[at].length > 0 && !existsSync(path) ? backups[at] : [...backups[at], path];
  });
  return [...new Map(files.map((path) => [resolve(path), path])).values()];
}
