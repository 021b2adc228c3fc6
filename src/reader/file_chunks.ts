/** The bytes of a log. It is opened once and read in order, as it may be a pipe. */
import { closeSync, openSync } from "node:fs";
import { pipeline, Readable } from "node:stream";
import { constants, createGunzip } from "node:zlib";
import { readBytes, STDIN } from "./read_bytes.ts";

const CHUNK_BYTES = 1 << 16;

/** The path that is read through its descriptor: a socket cannot be opened again by name. */
export const STDIN_PATH: string = "/dev/stdin";

async function* gunzip(first: Uint8Array, next: () => Uint8Array): AsyncGenerator<Uint8Array> {
  function* copies(): Generator<Uint8Array> {
    for (let chunk = first; chunk.length > 0; chunk = next()) yield chunk.slice();
  }
  // With this flush mode, an archive that is cut short gives what it has.
  const inflate = createGunzip({ chunkSize: CHUNK_BYTES, finishFlush: constants.Z_SYNC_FLUSH });
  const source = Readable.from(copies(), { highWaterMark: 1 });
  try {
    yield* pipeline(source, inflate, () => {});
  } finally {
    // It must not read ahead once the file is closed.
    source.destroy();
  }
}

/** A file's bytes, unzipped if need be. Each chunk is valid only until the next is asked for. */
export async function* fileChunks(
  path: string,
  onRead: (bytes: number) => void,
): AsyncGenerator<Uint8Array> {
  const file = path === STDIN_PATH ? STDIN : openSync(path, "r");
  const buffer = new Uint8Array(CHUNK_BYTES);
  const next = (kept: number = 0): Uint8Array => {
    const length = readBytes(file, buffer.subarray(kept));
    onRead(length);
    return buffer.subarray(0, kept + length);
  };
  try {
    let chunk = next();
    // It takes two bytes to tell gzip and UTF-16.
    if (chunk.length === 1) chunk = next(1);
    if (chunk[0] === 0x1f && chunk[1] === 0x8b) return yield* gunzip(chunk, next);
    for (; chunk.length > 0; chunk = next()) yield chunk;
  } finally {
    if (path !== STDIN_PATH) closeSync(file);
  }
}
