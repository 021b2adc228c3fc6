import { type ByteSource, inMemory, linesIn, readChunk } from "./byte_source.ts";
import { KIND_BYTES, LF, lineKind } from "./record_boundary.ts";

/** A place in a file, as the bytes and the lines before it. */
export interface Extent {
  bytes: number;
  lines: number;
}

/** The record starts on either side of a line: the last at or before it, and the first after. */
export interface Neighbours {
  before: Extent;
  after: Extent | undefined;
}

/** Finds the records that start around line `target`, counted from 0, in the first `size` bytes. */
export function recordsAround(source: ByteSource, size: number, target: number): Neighbours {
  let beforeBytes = 0;
  let beforeLines = 0;
  let after: Extent | undefined;
  // Lines in a block count as records until its end shows up. Otherwise a block that a kill cut
  // short would swallow all that follows it.
  let atBlockStart: Neighbours | undefined;
  let line = 0;
  let midLine = false;
  for (let offset = 0; offset < size;) {
    const chunk = readChunk(source, offset, size);
    if (chunk.length === 0) break;
    // The last bytes are read again with the next chunk, so that no marker is split.
    const end = chunk.length > KIND_BYTES ? chunk.length - KIND_BYTES : chunk.length;
    let at = 0;
    while (at < end) {
      const kind = midLine ? "indented" : lineKind(chunk, at);
      if (kind === "blockEnd" && atBlockStart) {
        ({ before: { bytes: beforeBytes, lines: beforeLines }, after } = atBlockStart);
        atBlockStart = undefined;
      } else if (kind !== "indented") {
        if (line > target) after ??= { bytes: offset + at, lines: line };
        else {
          beforeBytes = offset + at;
          beforeLines = line;
        }
        if (kind === "blockStart" || (after && !atBlockStart)) {
          const found = { before: { bytes: beforeBytes, lines: beforeLines }, after };
          if (after) return found;
          atBlockStart = found;
        }
      }
      const next = chunk.indexOf(LF, at) + 1;
      midLine = next === 0;
      at = midLine ? chunk.length : next;
      if (!midLine) line++;
    }
    offset += at;
  }
  return { before: { bytes: beforeBytes, lines: beforeLines }, after };
}

/**
 * Where to cut `source`, which measures `whole`, so that the newest records remain: the fewest that
 * make half of `maxLines`, but never more than `maxLines` unless the newest alone is longer.
 */
export function findCut(source: ByteSource, whole: Extent, maxLines: number): Extent {
  const target = whole.lines - Math.ceil(maxLines / 2);
  const { before, after } = recordsAround(source, whole.bytes, target);
  return after && whole.lines - before.lines > maxLines ? after : before;
}

/** The length of the leading records of `bytes` that fit in `budget`, or else of the first alone. */
export function recordsWithin(bytes: Uint8Array, budget: number): number {
  if (bytes.length <= budget || bytes.indexOf(LF) === bytes.length - 1) return bytes.length;
  const lines = linesIn(bytes.subarray(0, Math.max(0, budget)));
  const { before, after } = recordsAround(inMemory(bytes), bytes.length, lines);
  return before.bytes || (after?.bytes ?? bytes.length);
}
