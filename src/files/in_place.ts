/** What stands in for a rename where a file cannot be renamed. */
import type { FileSystem } from "../runtime/file_system.ts";
import { chunks, holdsLines } from "./byte_source.ts";
import { closeQuietly, openFile } from "./open_file.ts";
import { writeBytes } from "./write_bytes.ts";

const REFUSAL =
  /\b(?:EBUSY|EXDEV|EPERM|EACCES|EROFS|Busy|PermissionDenied|os error (?:18|30|32))\b/;

/** Whether the system forbids a change, as opposed to failing at it. */
export function isRefusal(error: unknown): boolean {
  const { code, name, message } = Object(error);
  return REFUSAL.test(`${code} ${name} ${message}`);
}

/** Empties a file, which stays the same file. */
export function emptyFile(fs: FileSystem, path: string): void {
  closeQuietly(openFile(fs, path, "w"));
}

/** Gives `to` the content of `from`. */
export function copyFile(fs: FileSystem, from: string, to: string): void {
  const source = openFile(fs, from, "a+");
  try {
    const target = openFile(fs, to, "w");
    try {
      for (const chunk of chunks(source, 0, Infinity)) writeBytes(target, chunk);
    } finally {
      target.close();
    }
  } finally {
    closeQuietly(source);
  }
}

/** Whether one of the files at `paths` holds `lines`, which are whole lines. */
export function anyHolds(fs: FileSystem, paths: readonly string[], lines: Uint8Array): boolean {
  return paths.some((path) => {
    if (!fs.stat(path)?.isFile) return false;
    const handle = openFile(fs, path, "a+");
    try {
      return holdsLines(handle, handle.stat().size, lines);
    } finally {
      closeQuietly(handle);
    }
  });
}
