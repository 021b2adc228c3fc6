import type { FileHandle, FileSystem } from "../runtime/file_system.ts";
import { closeQuietly, openFile } from "./open_file.ts";
import { RollLock } from "./roll_lock.ts";
import type { SizedFile } from "./sized_file.ts";

/** How often a writer starts over because another got in first. */
export const MAX_ATTEMPTS = 1000;
const MAX_FAILURES = 20;

/** The file that a path led to when it was opened. */
export interface OpenLog<File extends SizedFile> {
  file: File;
  realPath: string;
  mode: number;
  lock: RollLock;
}

/** The error of a writer that has used up its attempts. */
export function outpaced(path: string): Error {
  return new Error(`Cannot append to ${path}: it is replaced faster than it can be written`);
}

/** Opens or creates a regular file that others may be rolling, and measures it with `track`. */
export function openLog<File extends SizedFile>(
  fs: FileSystem,
  path: string,
  track: (handle: FileHandle) => File,
): OpenLog<File> {
  for (let attempt = 0, failures = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const handle = openFile(fs, path, "a+");
    try {
      const { id, isFile, mode, size } = handle.stat();
      if (!isFile) throw new Error(`Cannot roll ${path}: it is no longer a regular file`);
      const realPath = fs.realPath(path);
      // Bun resolves a link by opening it, so a rotation meanwhile yields the name of a backup.
      if (realPath === path || fs.stat(path)?.id === id) {
        const file = track(handle);
        file.catchUp(size);
        return { file, realPath, mode, lock: new RollLock(fs, realPath) };
      }
    } catch (error) {
      // In a rotation the path leads nowhere for a moment.
      if (++failures === MAX_FAILURES) {
        closeQuietly(handle);
        throw error;
      }
    }
    closeQuietly(handle);
  }
  throw outpaced(path);
}
