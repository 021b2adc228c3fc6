import type { FileHandle } from "../runtime/file_system.ts";
import { linesBetween } from "./byte_source.ts";
import { SizedFile } from "./sized_file.ts";

/** An open log with its count of lines, which reads the file only for what others have written. */
export class CountedFile extends SizedFile {
  /** The lines at the last `catchUp`, plus ours since. */
  lines: number;
  #countedBytes: number;
  #countedLines: number;

  /** The file is known to start with `bytes` bytes in `lines` lines. */
  constructor(handle: FileHandle, bytes: number, lines: number) {
    super(handle, bytes);
    this.#countedBytes = bytes;
    this.lines = this.#countedLines = lines;
  }

  /** Appends and counts whole lines. */
  write(bytes: Uint8Array, lines: number): void {
    this.add(bytes);
    this.lines += lines;
  }

  /** Brings the count up to the file's present `size`, and tells whether others have added to it. */
  override catchUp(size: number): boolean {
    if (size > this.bytes) {
      this.lines = this.#countedLines + linesBetween(this.handle, this.#countedBytes, size);
    } else if (size < this.bytes) this.lines = linesBetween(this.handle, 0, size);
    this.#countedBytes = size;
    this.#countedLines = this.lines;
    return super.catchUp(size);
  }
}
