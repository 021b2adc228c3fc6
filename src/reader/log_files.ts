/** Which files make up a log, and their bytes. */
import { closeSync, createReadStream, openSync, readdirSync, readSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { pipeline } from "node:stream";
import { constants, createGunzip } from "node:zlib";
import { attempt, permitted } from "../runtime/platform.ts";

const CHUNK_BYTES = 1 << 16;

/** The numbered backups of a file, plain or gzipped, oldest first. */
function backupsOf(path: string): string[] {
  const [folder, name] = [dirname(path), basename(path)];
  const names = permitted({ name: "read", path: folder }) ? attempt(() => readdirSync(folder)) : [];
  return (names ?? []).filter((other) => other.startsWith(name))
    .map((other) => other.slice(name.length)).filter((end) => /^\.\d+(?:\.gz)?$/.test(end))
    .sort((a, b) => parseInt(b.slice(1)) - parseInt(a.slice(1))).map((end) => path + end);
}

/** The files to read, each once: every log after its backups, even if a glob named those too. */
export function logFiles(paths: readonly string[], withBackups: boolean): string[] {
  const backups = paths.map((path) => withBackups ? backupsOf(path) : []);
  const covered = new Set(backups.flat().map((path) => resolve(path)));
  const files = paths.flatMap((path, at) =>
    covered.has(resolve(path)) ? [] : [...backups[at], path]
  );
  return [...new Map(files.map((path) => [resolve(path), path])).values()];
}

async function* gunzip(path: string, onRead: (bytes: number) => void): AsyncGenerator<Uint8Array> {
  // With this flush mode, an archive that is cut short gives what it has.
  const inflate = createGunzip({ chunkSize: CHUNK_BYTES, finishFlush: constants.Z_SYNC_FLUSH });
  const source = createReadStream(path).on("data", (chunk) => onRead(chunk.length));
  yield* pipeline(source, inflate, () => {});
}

/** A file's bytes, unzipped if need be. Each chunk is valid only until the next is asked for. */
export async function* fileChunks(
  path: string,
  onRead: (bytes: number) => void,
): AsyncGenerator<Uint8Array> {
  const file = openSync(path, "r");
  try {
    const buffer = new Uint8Array(CHUNK_BYTES);
    for (let first = true, length; (length = readSync(file, buffer)) > 0; first = false) {
      if (first && buffer[0] === 0x1f && buffer[1] === 0x8b) return yield* gunzip(path, onRead);
      onRead(length);
      yield buffer.subarray(0, length);
    }
  } finally {
    closeSync(file);
  }
}
