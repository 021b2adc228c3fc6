import { Decoder, warnOfEncoding } from "./decoder.ts";
import { fileChunks } from "./file_chunks.ts";
import { logOf } from "./log_files.ts";
import { parseRecord } from "./parse_record.ts";
import { Splitter } from "./splitter.ts";
import { LogFormatError } from "./stored_record.ts";

/** How far a read has come. */
export interface Progress {
  /** Lines that belong to no whole record. */
  skipped: number;
  /** Bytes read from the files, before unzipping. */
  bytes: number;
}

/** `"damaged"`: records begin in it, but none is whole and valid. */
type Contents = "empty" | "damaged" | "records";

/** The texts of the records in one file, a batch at a time. Throws if it is no log at all. */
export async function* scanFile(
  path: string,
  progress: Progress,
  errorsOnly: boolean = false,
): AsyncGenerator<string[], Contents> {
  let batch: string[] = [];
  let [hasText, hasRecord, isMisencoded] = [false, false, false];
  const decoder = new Decoder(() => isMisencoded = true);
  const splitter = new Splitter(path, (text): void => {
    batch.push(text);
    hasRecord ||= parseRecord(text, { skipped: 0 }) !== undefined;
    // No record is passed over until one has proved valid.
    splitter.errorsOnly = errorsOnly && hasRecord;
  });
  try {
    for await (const chunk of fileChunks(path, (bytes) => progress.bytes += bytes)) {
      const text = decoder.push(chunk);
      hasText ||= text !== "";
      splitter.push(text);
      yield batch;
      batch = [];
    }
  } catch (error) {
    const { code, message } = error as Error & { code?: string };
    if (!code?.startsWith("Z_")) throw error;
    throw new LogFormatError(`Cannot read ${path}: its gzip data is damaged (${message})`);
  }
  splitter.push(decoder.end());
  splitter.end();
  if (splitter.found === 0 && splitter.skipped > 0) {
    throw new LogFormatError(
      `Cannot read ${path}: it has no record in the text or JSON log format`,
    );
  }
  if (isMisencoded) warnOfEncoding(path);
  progress.skipped += splitter.skipped;
  yield batch;
  return hasRecord ? "records" : hasText ? "damaged" : "empty";
}

/**
 * The texts of the records in some files, a batch at a time. A log is judged with its backups, since
 * a crash can cut short the only record of its newest file.
 */
export async function* scan(
  files: readonly string[],
  progress: Progress,
  errorsOnly: boolean = false,
): AsyncGenerator<string[]> {
  const damaged: string[] = [];
  const sound = new Set<string>();
  for (const path of files) {
    const contents = yield* scanFile(path, progress, errorsOnly);
    if (contents === "records") sound.add(logOf(path));
    else if (contents === "damaged") damaged.push(path);
  }
  const lost = damaged.find((path) => !sound.has(logOf(path)));
  if (lost !== undefined) {
    throw new LogFormatError(`Cannot read ${lost}: it has no record that is whole and valid`);
  }
}
