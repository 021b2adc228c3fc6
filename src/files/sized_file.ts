import type { FileHandle } from "../runtime/file_system.ts";
import { holdsBytes } from "./byte_source.ts";
import { endsTorn } from "./file_end.ts";
import { writeBytes } from "./write_bytes.ts";

/** One write is kept or lost whole, so its last bytes stand for it. */
const TELLING_BYTES = 512;

/** An open log with its size, which tells our own writes from those of others. */
export class SizedFile {
  /** The open file. */
  readonly handle: FileHandle;
  /** The file's identity. */
  readonly id: string;
  /** The bytes at the last `catchUp`, plus ours since. */
  bytes: number;
  /** Whether the file ended in an unfinished line at the last `catchUp`. */
  torn: boolean = false;
  /** When `catchUp` last found bytes that were not ours, by `performance.now()`. */
  othersSeenAt: number = -Infinity;

  /** The file is known to start with `bytes` bytes. */
  constructor(handle: FileHandle, bytes: number) {
    this.handle = handle;
    this.id = handle.stat().id;
    this.bytes = bytes;
  }

  /** Appends bytes that end a line. */
  add(bytes: Uint8Array): void {
    writeBytes(this.handle, bytes);
    this.bytes += bytes.length;
    this.torn = false;
  }

  /**
   * Whether the last `catchUp` still covers a write that brought our count to `end`. The size cannot
   * tell: where renaming is refused, a file is emptied after its copy, and others may fill it again.
   */
  stillHolds(written: Uint8Array, end: number): boolean {
    const last = written.length > TELLING_BYTES ? written.subarray(-TELLING_BYTES) : written;
    if (holdsBytes(this.handle, end - last.length, this.bytes, last)) return true;
    // An adapter that reads nothing back has only its size to go by.
    return this.bytes >= end && this.handle.read(new Uint8Array(1), 0) === 0 &&
      this.handle.stat().size >= end;
  }

  /** Takes note of the file's present `size`, and tells whether others have added to it. */
  catchUp(size: number): boolean {
    if (size === this.bytes) return false;
    const grew = size > this.bytes;
    this.othersSeenAt = performance.now();
    this.bytes = size;
    this.torn = endsTorn(this.handle, size);
    return grew;
  }
}
