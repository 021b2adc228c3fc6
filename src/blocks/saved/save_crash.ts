/** When and where a block also saves a crash. */
import { debugFile, fileSystem } from "../../core/state.ts";
import { addCrash, crashesIn, crashFolder, hourOf } from "../../files/crash_folder.ts";
import { isStream } from "../../files/open_file.ts";
import { MAX_CRASH_BYTES } from "../../records/crash.ts";
import { notifyOnce } from "../../records/failures.ts";
import { toJson } from "../../records/json_format.ts";
import { formatId } from "../../records/presentation.ts";
import { defaultFileSystem } from "../../runtime/default_file_system.ts";
import type { FileSystem } from "../../runtime/file_system.ts";
import { MemoryFileSystem } from "../../runtime/memory_file_system.ts";
import { absolutePath } from "../../runtime/paths.ts";
import { attempt, permitted } from "../../runtime/platform.ts";
import { processState } from "../../runtime/process_state.ts";
import { shellWord } from "../../runtime/shell_word.ts";
import { pageBrowser } from "../../runtime/system_info.ts";
import { setBounded } from "../../stacks/bounded_cache.ts";
import type { Snapshot } from "../../values/snapshot.ts";
import type { BlockRequest, LogPlace } from "../request.ts";
import { type Block, buildCrash } from "./build_crash.ts";
import type { LiveParts } from "./live_parts.ts";

const HOUR_MS = 3_600_000;
const REMEMBERED = 2000;

/** The last try for a bug, so that its repeats touch no file. */
interface Try {
  time: number;
  command?: string;
}

const tries = processState("crashes", () => new WeakMap<FileSystem, Map<string, Try>>());

function placeOf({ destination }: BlockRequest): LogPlace | undefined {
  const path = debugFile();
  return destination?.logFile?.() ?? (path === undefined ? undefined : { fs: fileSystem(), path });
}

function maySave({ fs, path }: LogPlace): boolean {
  const folder = crashFolder(path);
  const isAllowed = fs !== defaultFileSystem() ||
    !pageBrowser() && permitted({ name: "write", path: folder }) &&
      permitted({ name: "read", path: folder }) && permitted({ name: "read", path });
  return isAllowed && attempt(() => isStream(fs, path)) === false;
}

/** When any process saved this bug, if that was within the hour. */
function savedAt({ fs, path }: LogPlace, bug: string, now: number): number | undefined {
  const last = crashesIn(fs, crashFolder(path)).findLast((entry) => entry.bug === bug);
  if (!last) return undefined;
  const time = fs.stat(last.path)?.modified ??
    (last.hour === hourOf(new Date(now).toISOString()) ? now : 0);
  return Math.abs(now - time) < HOUR_MS ? time : undefined;
}

/** Whether `xdbg`, which reads only the disk, would find a crash that an adapter was given. */
function isOnDisk({ fs, path }: LogPlace, bug: string): boolean {
  const [own, folder] = [defaultFileSystem(), crashFolder(path)];
  if (own instanceof MemoryFileSystem) return false;
  if (fs === own) return true;
  return permitted({ name: "read", path: folder }) &&
    attempt(() => crashesIn(own, folder).some((entry) => entry.bug === bug)) === true;
}

function commandFor(bug: string, log: string): string {
  const here = attempt(() => absolutePath("_").slice(0, -1));
  const short = here && here.length > 3 && log.startsWith(here) ? log.slice(here.length) : log;
  return `xdbg postmortem ${bug} ${shellWord(short.replace(/^-/, "./-"))}`;
}

/** Saves a block's crash if one is due. Gives the command that opens the bug's, if it has one. */
export function saveCrash(
  block: Block,
  live: LiveParts,
  snapshot: Snapshot,
  request: BlockRequest,
): string | undefined {
  try {
    const place = placeOf(request);
    if (!place) return undefined;
    const { fs, path } = place;
    const [bug, now] = [formatId(block.bug), Date.now()];
    const known = tries.get(fs) ?? tries.set(fs, new Map()).get(fs)!;
    const last = known.get(bug + path);
    if (last && Math.abs(now - last.time) < HOUR_MS) return last.command;
    const current: Try = { time: now };
    setBounded(known, REMEMBERED, bug + path, current);
    if (!maySave(place)) return undefined;
    const time = savedAt(place, bug, now);
    if (time === undefined) {
      const crash = buildCrash(block, live, snapshot, request.options);
      const bytes = new TextEncoder().encode(`${toJson(crash)}\n`);
      if (bytes.length > MAX_CRASH_BYTES) throw new RangeError("it is too large; lower MAX_STRING");
      addCrash(fs, crashFolder(path), crash, bytes);
    } else current.time = time;
    return current.command = isOnDisk(place, bug) ? commandFor(bug, path) : undefined;
  } catch (failure) {
    // Some accounts may write the log and nothing beside it, which is no fault.
    const isRefused = /EACCES|EPERM|EROFS|os error (?:1|13|30)\b|ERR_ACCESS|restricted/;
    if (!isRefused.test(String(failure))) notifyOnce("cannot save a crash", failure);
    return undefined;
  }
}
