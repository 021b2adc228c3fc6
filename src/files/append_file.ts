import type { FileHandle, FileSystem } from "../runtime/file_system.ts";
import { endsTorn } from "./file_end.ts";
import type { LogFile, Records } from "./log_file.ts";
import { closeQuietly, isStream, openFile } from "./open_file.ts";
import { LF } from "./record_boundary.ts";
import { encoded, writeBytes } from "./write_bytes.ts";

const CHECK_EVERY_MS = 100;

/** A log file that only grows, and comes back if it is deleted or moved. */
export class AppendFile implements LogFile {
  readonly #fs: FileSystem;
  readonly #path: string;
  #handle: FileHandle | undefined;
  /** Which file is open; none for a stream, which nobody can move away. */
  #id: string | undefined;
  #nextCheck: number = 0;

  /** Does no I/O: the first `append` opens the absolute `path`. */
  constructor(fs: FileSystem, path: string) {
    this.#fs = fs;
    this.#path = path;
  }

  /** Adds whole records. */
  append(records: Records, _lines?: number): void {
    try {
      const now = performance.now();
      if (now >= this.#nextCheck) {
        if (this.#id && this.#fs.stat(this.#path)?.id !== this.#id) this.close();
        this.#nextCheck = now + CHECK_EVERY_MS;
      }
      writeBytes(this.#handle ?? this.#open(), encoded(records));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Releases the file. */
  close(): void {
    closeQuietly(this.#handle);
    this.#handle = this.#id = undefined;
  }

  #open(): FileHandle {
    // Holding a pipe open for reading too would hide that its reader has gone.
    const stream = isStream(this.#fs, this.#path);
    const handle = this.#handle = openFile(this.#fs, this.#path, stream ? "a" : "a+");
    if (stream) return handle;
    const { id, size } = handle.stat();
    this.#id = id;
    if (endsTorn(handle, size)) writeBytes(handle, Uint8Array.of(LF));
    return handle;
  }
}
