/** Whether a file on disk is still the one that the program loaded. */
import { type FileStamp, fileStamp } from "../runtime/file_stamp.ts";
import { parentOf } from "../runtime/paths.ts";
import { processState } from "../runtime/process_state.ts";
import { forgetFile } from "./bounded_cache.ts";

/** A program that writes a module for itself does so as it starts; a deploy comes later. */
const START_UP = 1000;
/** Creating a file and filling it can fall on two ticks of the file system's clock. */
const TICK = 5;
const MAX_LEVELS = 64;

interface Loads {
  /** The ID of each file's stamp when it last loaded, where that was seen. */
  stamps: Map<string, string>;
  /** The copies of this module that have run. */
  copies: Set<string>;
  /** Brings in what a loader's thread has seen. */
  collect?: () => void;
}

const loads = processState<Loads>("loads", () => ({ stamps: new Map(), copies: new Set() }));
const libraryLoaded = Date.now();
// `bun --hot` runs every module again, this one too.
const started = loads.copies.has(import.meta.url)
  ? libraryLoaded
  : globalThis.performance?.timeOrigin ?? libraryLoaded;
loads.copies.add(import.meta.url);

/** Notes that a file is loading now, so that the edits made until now are in the running code. */
export function noteLoad(path: string, id: string | undefined = fileStamp(path)?.id): void {
  if (id !== undefined) loads.stamps.set(path, id);
  forgetFile(path);
}

/** Sets what calls `noteLoad` for the files that another thread has loaded. */
export function collectLoadsWith(collect: () => void): void {
  loads.collect = collect;
}

/** The ID of the stamp that a file had when it loaded, if the preload or `reload` saw that. */
export function loadedStamp(path: string): string | undefined {
  loads.collect?.();
  return loads.stamps.get(path);
}

/** A folder that is moved into place changes without being modified, and its files stay old. */
function isInMovedFolder(path: string): boolean {
  for (let at = parentOf(path), left = MAX_LEVELS; at !== "" && left--; at = parentOf(at)) {
    const stamp = fileStamp(at);
    if (stamp && stamp.changed > started && stamp.changed > stamp.modified) return true;
  }
  return false;
}

/** Whether a file was created while the program started at `start`, and never touched again. */
export function isWrittenAtStart({ born, modified, changed }: FileStamp, start: number): boolean {
  return changed < start + START_UP && changed - born <= TICK && changed === modified;
}

/** Whether the file with this stamp holds the code that runs. In doubt, it does not. */
export function isAsLoaded(path: string, stamp: FileStamp): boolean {
  const loaded = loadedStamp(path);
  if (loaded !== undefined) return loaded === stamp.id;
  return stamp.changed <= started ? !isInMovedFolder(path) : isWrittenAtStart(stamp, libraryLoaded);
}
