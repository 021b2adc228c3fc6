import { type FileStatus, statusOf } from "./host_files.ts";
import { mayRead } from "./may_read.ts";

/** What tells one state of a file from another. Times are in milliseconds since the epoch. */
export interface FileStamp {
  /** Differs once the file is written or replaced. */
  id: string;
  /** 0 where the file system does not say. */
  born: number;
  /** Any tool can set this, and those that deploy often do. */
  modified: number;
  /** When the file was last written, moved or linked. Only the system sets it. */
  changed: number;
}

/**
 * Deno gives this time in whole seconds. A modification within that second is taken for the exact
 * time; with none, it is the second's end.
 */
function changeTime({ ctimeMs, mtimeMs }: FileStatus): number {
  if (!ctimeMs) return mtimeMs;
  if (ctimeMs % 1000 !== 0) return ctimeMs;
  return mtimeMs >= ctimeMs && mtimeMs < ctimeMs + 1000 ? mtimeMs : ctimeMs + 999;
}

/** The stamp of a file or folder, if that can be known. */
export function fileStamp(path: string): FileStamp | undefined {
  if (!mayRead(path)) return undefined;
  const status = statusOf(path);
  if (!status) return undefined;
  return {
    id: `${status.ino} ${status.size} ${status.mtimeMs} ${status.ctimeMs}`,
    born: status.birthtimeMs || 0,
    modified: status.mtimeMs,
    changed: changeTime(status),
  };
}
