import type { FileHandle } from "../runtime/file_system.ts";
import { pause } from "./pause.ts";

const SCRATCH_BYTES = 1 << 18;
const CACHED_VIEWS = 512;
const MAX_STALL_MS = 1000;

let encoder: TextEncoder | undefined;
let scratch: Uint8Array | undefined;
// Making a view costs as much as encoding a short record.
let views: (Uint8Array | undefined)[] | undefined;

/** `text` as UTF-8, in memory that the next call may overwrite. */
export function encodeBriefly(text: string): Uint8Array {
  encoder ??= new TextEncoder();
  if (text.length * 3 > SCRATCH_BYTES) return encoder.encode(text);
  scratch ??= new Uint8Array(SCRATCH_BYTES);
  const { written } = encoder.encodeInto(text, scratch);
  if (written >= CACHED_VIEWS) return scratch.subarray(0, written);
  views ??= new Array(CACHED_VIEWS);
  return views[written] ??= scratch.subarray(0, written);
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
