/** Counting, searching and copying a file's bytes in constant memory. */
import type { FileHandle } from "../runtime/file_system.ts";
import { LF } from "./record_boundary.ts";
import { mended } from "./write_bytes.ts";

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

/** Some bytes as a source. */
export function inMemory(bytes: Uint8Array): ByteSource {
  return joined({ read: () => 0 }, 0, bytes);
}

/** How many lines end in some bytes. */
export function linesIn(bytes: Uint8Array): number {
  let lines = 0;
  for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1)) lines++;
  return lines;
}

/** How many lines end between `from` and `to`. */
export function linesBetween(source: ByteSource, from: number, to: number): number {
  let lines = 0;
  for (const chunk of chunks(source, from, to)) lines += linesIn(chunk);
  return lines;
}

/** Whether `sought` lies anywhere between `from` and `to`. */
export function holdsBytes(
  source: ByteSource,
  from: number,
  to: number,
  sought: Uint8Array,
): boolean {
  const fitsChunk = sought.length <= CHUNK_BYTES / 2;
  const step = fitsChunk ? CHUNK_BYTES / 2 : sought.length;
  for (let start = from; start + sought.length <= to; start += step) {
    const end = Math.min(to, start + step + sought.length);
    const window = (fitsChunk ? readChunk : bytesOf)(source, start, end);
    const last = window.length - sought.length;
    for (let at = 0; at >= 0 && at <= last; at = window.indexOf(sought[0], at + 1)) {
      let same = 0;
      while (same < sought.length && window[at + same] === sought[same]) same++;
      if (same === sought.length) return true;
    }
  }
  return false;
}

/** Whether the first `size` bytes hold `lines`, which are whole lines, from the start of a line. */
export function holdsLines(source: ByteSource, size: number, lines: Uint8Array): boolean {
  return holdsBytes(source, 0, Math.min(size, lines.length), lines) ||
    holdsBytes(source, 0, size, mended(lines, true));
}
