/** Counting, searching and copying a file's bytes in constant memory. */
import type { FileHandle } from "../runtime/file_system.ts";
import { LF } from "./record_boundary.ts";

const CHUNK_BYTES = 1 << 17;

/** Anything that can be read by position. */
export type ByteSource = Pick<FileHandle, "read">;

let shared: Uint8Array | undefined;

/** The next bytes from `from`, not beyond `to`, in memory that the next call overwrites. */
export function readChunk(source: ByteSource, from: number, to: number): Uint8Array {
  shared ??= new Uint8Array(CHUNK_BYTES);
  const buffer = shared.subarray(0, Math.min(CHUNK_BYTES, to - from));
  let filled = 0;
  while (filled < buffer.length) {
    const count = source.read(buffer.subarray(filled), from + filled);
    if (count === 0) break;
    filled += count;
  }
  return buffer.subarray(0, filled);
}

/** The bytes from `from` to `to`, or to the end if that comes first, chunk by chunk. */
export function* chunks(source: ByteSource, from: number, to: number): Generator<Uint8Array> {
  while (from < to) {
    const chunk = readChunk(source, from, to);
    if (chunk.length === 0) return;
    from += chunk.length;
    yield chunk;
  }
}

/** A copy of the bytes from `from` to `to`, or to the end if that comes first. */
export function bytesOf(source: ByteSource, from: number, to: number): Uint8Array {
  const bytes = new Uint8Array(to - from);
  let filled = 0;
  for (const chunk of chunks(source, from, to)) {
    bytes.set(chunk, filled);
    filled += chunk.length;
  }
  return bytes.subarray(0, filled);
}

/** The first `size` bytes of `source`, followed by `extra`. */
export function joined(source: ByteSource, size: number, extra: Uint8Array): ByteSource {
  return {
    read(buffer, position): number {
      if (position < size) return source.read(buffer.subarray(0, size - position), position);
      const part = extra.subarray(position - size, position - size + buffer.length);
      buffer.set(part);
      return part.length;
    },
  };
}

/** How many lines end between `from` and `to`. */
export function linesBetween(source: ByteSource, from: number, to: number): number {
  let lines = 0;
  for (const chunk of chunks(source, from, to)) {
    for (let at = chunk.indexOf(LF); at >= 0; at = chunk.indexOf(LF, at + 1)) lines++;
  }
  return lines;
}

/** Whether the first `size` bytes hold `lines`, which are whole lines, from the start of a line. */
export function holdsLines(source: ByteSource, size: number, lines: Uint8Array): boolean {
  const step = Math.max(CHUNK_BYTES, lines.length);
  const window = new Uint8Array(step + lines.length);
  // The LF stands for the line before the first, so that the first needs no case of its own.
  window[0] = LF;
  let filled = 1;
  for (const chunk of chunks(source, 0, size)) {
    if (filled + chunk.length > window.length) {
      window.copyWithin(0, filled - lines.length, filled);
      filled = lines.length;
    }
    window.set(chunk, filled);
    const first = Math.max(0, filled - lines.length);
    filled += chunk.length;
    const starts = window.subarray(0, Math.max(0, filled - lines.length));
    for (let at = starts.indexOf(LF, first); at >= 0; at = starts.indexOf(LF, at + 1)) {
      let same = 0;
      while (same < lines.length && window[at + 1 + same] === lines[same]) same++;
      if (same === lines.length) return true;
    }
  }
  return false;
}
