import type { FileSystem } from "../runtime/file_system.ts";
import { AppendFile } from "./append_file.ts";
import type { LogFile, Records } from "./log_file.ts";
import { closeQuietly, isStream } from "./open_file.ts";
import type { OpenLog } from "./open_log.ts";
import type { SizedFile } from "./sized_file.ts";
import { encoded } from "./write_bytes.ts";

/** A log file that is renamed to a backup now and then. A pipe or a device is only appended to. */
export abstract class BackedUpFile<Log extends OpenLog<SizedFile>> implements LogFile {
  onOverflow?: (cause: unknown) => void;
  protected readonly fs: FileSystem;
  protected readonly path: string;
  protected log: Log | undefined;
  protected leaseEnd: number = 0;
  #stream: AppendFile | undefined;

  /** Does no I/O: the first `append` opens the absolute `path`. */
  constructor(fs: FileSystem, path: string) {
    this.fs = fs;
    this.path = path;
  }

  /** Adds whole records, and rotates where that is due. */
  append(records: Records, _lines?: number): void {
    try {
      if (!this.log && !this.#stream && isStream(this.fs, this.path)) {
        this.#stream = new AppendFile(this.fs, this.path);
      }
      if (this.#stream) this.#stream.append(records);
      else this.appendToFile(encoded(records));
    } catch (error) {
      // The next call must look at the file, which may now end in half a record.
      this.close();
      throw error;
    }
  }

  /** Releases the file. */
  close(): void {
    closeQuietly(this.log?.file.handle);
    this.#stream?.close();
    this.log = this.#stream = undefined;
    this.leaseEnd = 0;
  }

  /** `append`, where the path leads to a regular file or to nothing. */
  protected abstract appendToFile(bytes: Uint8Array): void;
}
