import type { FileSystem } from "../runtime/file_system.ts";
import { openFile } from "./open_file.ts";
import { writeBytes } from "./write_bytes.ts";

/** Replaces a file's content. A new file is private, and its folders are made. */
export function writeFile(fs: FileSystem, path: string, bytes: Uint8Array): void {
  const handle = openFile(fs, path, "w");
  try {
    writeBytes(handle, bytes);
  } finally {
    handle.close();
  }
}
