/**
 * Reads log files back into records, in constant memory.
 *
 * @example
 * ```ts no-run
 * import { readLog } from "@x/debug/reader";
 *
 * const log = readLog("debug/debug.log");
 * for await (const record of log) {
 *   if (record.error) console.log(record.id, record.error.type, record.message);
 * }
 * console.log(`${log.skipped} lines skipped`);
 * ```
 *
 * @module
 */
import { BOOLEAN, checkOptions, checkValue, PATH } from "../records/options.ts";
import { toPath } from "../runtime/paths.ts";
import { logFiles } from "./log_files.ts";
import { parseRecord } from "./parse_record.ts";
import { type Progress, scan } from "./scan.ts";
import type { StoredRecord } from "./stored_record.ts";

export { LogFormatError, type StoredRecord } from "./stored_record.ts";

/** Options of `readLog`. */
export interface ReadLogOptions {
  /** Reads each file's numbered backups first, such as `app.log.2.gz` and `app.log.1`. Default true. */
  backups?: boolean;
}

/** The records of some logs. Each iteration reads the files anew. */
export interface LogReader extends AsyncIterable<StoredRecord> {
  /** How many lines belonged to no whole record. It is complete when the iteration ends. */
  readonly skipped: number;
}

/**
 * The records of one or more logs, in the order of the files: text or JSON, plain or gzipped. The
 * iteration throws a `LogFormatError` for a file that is no log, or is of a later format version.
 */
export function readLog(
  logs: string | URL | readonly (string | URL)[],
  options: ReadLogOptions = {},
): LogReader {
  const paths = [logs].flat();
  for (const path of paths) checkValue("the log to read", path, PATH);
  checkOptions("readLog", options, { backups: BOOLEAN });
  let progress: Progress = { skipped: 0, bytes: 0 };
  return {
    get skipped(): number {
      return progress.skipped;
    },
    async *[Symbol.asyncIterator](): AsyncGenerator<StoredRecord> {
      const files = logFiles(paths.map((path) => toPath(String(path))), options.backups ?? true);
      for await (const texts of scan(files, progress = { skipped: 0, bytes: 0 })) {
        for (const text of texts) {
          const record = parseRecord(text, progress);
          if (record) yield record;
        }
      }
    },
  };
}
