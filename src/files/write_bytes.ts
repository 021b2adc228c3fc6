import type { FileHandle } from "../runtime/file_system.ts";
import { pause } from "../runtime/pause.ts";
import type { Records } from "./log_file.ts";
import { LF } from "./record_boundary.ts";

const MAX_STALL_MS = 1000;

/** Records as UTF-8. */
export function encoded(records: Records): Uint8Array {
  return typeof records === "string" ? new TextEncoder().encode(records) : records;
}

/** `bytes`, after the line end that a `torn` file lacks. */
export function mended(bytes: Uint8Array, torn: boolean): Uint8Array {
  if (!torn) return bytes;
  const whole = new Uint8Array(1 + bytes.length);
  whole[0] = LF;
  whole.set(bytes, 1);
  return whole;
}

/** Writes all of `bytes`, in one call unless the disk or pipe is full. */
export function writeBytes(handle: FileHandle, bytes: Uint8Array): void {
  let written = handle.write(bytes);
  for (let stalledMs = 0; written < bytes.length;) {
    const more = handle.write(bytes.subarray(written));
    written += more;
    if (more > 0) stalledMs = 0;
    else if (++stalledMs <= MAX_STALL_MS) pause(1);
    else throw new Error(`Cannot write: the file took ${written} of ${bytes.length} bytes`);
  }
}
