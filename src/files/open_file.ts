import type { FileHandle, FileSystem } from "../runtime/file_system.ts";
import { attempt } from "../runtime/platform.ts";

/** Logs and dumps may hold secrets, so only their owner may read them. */
const PRIVATE = 0o600;

/** Splits a path into its folder, with the closing separator, and its last name. */
export function splitPath(path: string): [folder: string, name: string] {
  const slash = path.lastIndexOf("/");
  const end = (path.startsWith("/") ? slash : Math.max(slash, path.lastIndexOf("\\"))) + 1;
  return [path.slice(0, end), path.slice(end)];
}

/** Opens a file. If it is missing, creates it as private, along with its folders. */
export function openFile(fs: FileSystem, path: string, flags: "a" | "a+" | "w"): FileHandle {
  // Opening a FIFO to write waits for a reader, and Deno has no flag against that. Being that
  // reader for a moment ends the wait, and a write then fails unless there is a real one.
  const needsReader = flags !== "a+" && isStream(fs, path);
  const reader = needsReader ? attempt(() => fs.open(path, "a+", PRIVATE)) : undefined;
  try {
    return openWithFolders(fs, path, flags);
  } finally {
    closeQuietly(reader);
  }
}

function openWithFolders(fs: FileSystem, path: string, flags: "a" | "a+" | "w"): FileHandle {
  try {
    return fs.open(path, flags, PRIVATE);
  } catch (error) {
    const [folder] = splitPath(path);
    try {
      fs.makeFolder(folder);
    } catch {
      throw error;
    }
    return fs.open(path, flags, PRIVATE);
  }
}

/**
 * Whether a path leads to something that can only be appended to. `/dev/stdout` and its kin count
 * even when they are redirected to a regular file, because that file is not ours to replace.
 */
export function isStream(fs: FileSystem, path: string): boolean {
  return /^\/(dev\/(std(out|err)$|fd\/)|proc\/[^/]+\/fd\/)/.test(path) ||
    fs.stat(path)?.isFile === false;
}

/** Closes a file that is being given up, where a failure would only hide the one that matters. */
export function closeQuietly(handle: FileHandle | undefined): void {
  try {
    handle?.close();
  } catch {
    // Every write has been checked already.
  }
}
