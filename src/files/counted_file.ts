import type { FileHandle } from "../runtime/file_system.ts";
import { countLines } from "./byte_source.ts";
import { endsTorn } from "./file_end.ts";
import { writeBytes } from "./write_bytes.ts";

/** An open log with its count of lines, which reads the file only for what others have written. */
export class CountedFile {
  /** The open file. */
  readonly handle: FileHandle;
  /** The file's identity. */
  readonly id: string;
  /** The bytes at the last `catchUp`, plus ours since. */
  bytes: number;
  /** The lines at the last `catchUp`, plus ours since. */
  lines: number;
  /** Whether the file ended in an unfinished line at the last `catchUp`. */
  torn: boolean = false;
  /** When `catchUp` last found bytes that were not ours, by `performance.now()`. */
  othersSeenAt: number = -Infinity;
  #countedBytes: number;
  #countedLines: number;

  /** The file is known to start with `bytes` bytes in `lines` lines. */
  constructor(handle: FileHandle, bytes: number, lines: number) {
    this.handle = handle;
    this.id = handle.stat().id;
    this.bytes = this.#countedBytes = bytes;
    this.lines = this.#countedLines = lines;
  }

  /** Appends and counts whole lines. */
  write(bytes: Uint8Array, lines: number): void {
    writeBytes(this.handle, bytes);
    this.bytes += bytes.length;
    this.lines += lines;
    this.torn = false;
  }

  /** Brings the count up to the file's present `size`, and tells whether others have added to it. */
  catchUp(size: number): boolean {
    const grew = size > this.bytes;
    if (size !== this.bytes) {
      this.othersSeenAt = performance.now();
      this.lines = grew
        ? this.#countedLines + countLines(this.handle, this.#countedBytes, size)
        : countLines(this.handle, 0, size);
      this.bytes = size;
      this.torn = endsTorn(this.handle, size);
    }
    this.#countedBytes = this.bytes;
    this.#countedLines = this.lines;
    return grew;
  }
}
