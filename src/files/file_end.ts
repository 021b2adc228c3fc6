/** Telling a write that is still under way from one that was cut short. */
import type { FileHandle } from "../runtime/file_system.ts";
import { pause } from "../runtime/pause.ts";
import { LF } from "./record_boundary.ts";

const PAGE_BYTES = 4096;
const PATIENCE_MS = 200;

/**
 * Whether another process was in the middle of a write when the file had this size. The kernel
 * shows a write to readers page by page, so only a size of whole pages is worth waiting on.
 */
export function isGrowing(handle: FileHandle, size: number): boolean {
  if (size === 0 || size % PAGE_BYTES !== 0) return false;
  for (let waited = 0; waited < PATIENCE_MS; waited++) {
    if (handle.stat().size !== size) return true;
    pause(1);
  }
  return false;
}

/** Whether a file of this size ends in a line that its writer will never finish. */
export function endsTorn(handle: FileHandle, size: number): boolean {
  const last = new Uint8Array(1);
  return size > 0 && handle.read(last, size - 1) === 1 && last[0] !== LF &&
    !isGrowing(handle, size);
}
