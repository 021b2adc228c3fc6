import { Decoder } from "./decoder.ts";
import { fileChunks } from "./file_chunks.ts";
import { Splitter } from "./splitter.ts";
import { LogFormatError } from "./stored_record.ts";

/** How far a read has come. */
export interface Progress {
  /** Lines that belong to no whole record. */
  skipped: number;
  /** Bytes read from the files, before unzipping. */
  bytes: number;
}

/** The texts of the records in some files, a batch at a time. */
export async function* scan(
  files: readonly string[],
  progress: Progress,
  errorsOnly: boolean = false,
): AsyncGenerator<string[]> {
  for (const path of files) {
    let batch: string[] = [];
    const decoder = new Decoder();
    const splitter = new Splitter(path, (text) => batch.push(text), errorsOnly);
    try {
      for await (const chunk of fileChunks(path, (bytes) => progress.bytes += bytes)) {
        splitter.push(decoder.push(chunk));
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
    progress.skipped += splitter.skipped;
    yield batch;
  }
}
