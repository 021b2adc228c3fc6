/** Reading the logs that a command line names. */
import { type BigIntStats, fstatSync, statSync } from "node:fs";
import { STDIN_PATH } from "../reader/file_chunks.ts";
import { logFiles } from "../reader/log_files.ts";
import { parseRecord } from "../reader/parse_record.ts";
import { STDIN } from "../reader/read_bytes.ts";
import { type Progress, scan, scanFile } from "../reader/scan.ts";
import type { StoredRecord } from "../reader/stored_record.ts";
import { counted } from "../records/presentation.ts";
import { consoleStream } from "../runtime/console_streams.ts";
import { attempt } from "../runtime/platform.ts";
import { CommandError, UsageError } from "./command.ts";
import { ProgressLine } from "./progress.ts";

/** What is known of an input. Stdin has no name on Windows, nor one that Deno lets everyone read. */
export function inputStats(path: string): BigIntStats | undefined {
  return path === STDIN_PATH
    ? attempt(() => fstatSync(STDIN, { bigint: true }))
    : statSync(path, { throwIfNoEntry: false, bigint: true });
}

/** The size of a file that is to be read. Throws a `CommandError` if it is none. */
export function inputSize(path: string): number {
  const stats = inputStats(path);
  if (!stats && path === STDIN_PATH) return 0;
  if (!stats) throw new CommandError(`${path} does not exist`);
  if (stats.isDirectory()) throw new CommandError(`${path} is a directory`);
  return Number(stats.size);
}

/** Some logs with their backups; `-` is stdin. */
export class LogInput {
  readonly progress: Progress = { skipped: 0, bytes: 0 };
  readonly files: string[];
  readonly #size: number;

  constructor(paths: readonly string[]) {
    if (paths.length === 0) throw new UsageError("name a log to read");
    this.files = logFiles(paths.map((path) => path === "-" ? STDIN_PATH : path), true);
    this.#size = this.files.reduce((sum, path) => sum + inputSize(path), 0);
  }

  /** Calls `take` with the text of each record, showing progress meanwhile. */
  async read(take: (text: string) => void, errorsOnly: boolean = false): Promise<void> {
    const line = new ProgressLine(this.#size);
    try {
      for await (const texts of scan(this.files, this.progress, errorsOnly)) {
        for (const text of texts) take(text);
        line.update(this.progress.bytes);
      }
    } finally {
      line.clear();
    }
  }

  /** Throws if the newest file is no log, reading only as far as its first record. */
  async check(): Promise<void> {
    for await (const texts of scanFile(this.files.at(-1)!, this.progress)) {
      if (texts.length > 0) return;
    }
  }

  /** The record in a text from `read`. A damaged one counts as skipped. */
  readonly parse = (text: string): StoredRecord | undefined => parseRecord(text, this.progress);

  /** Says on stderr how much was not read, if anything. */
  reportSkipped(): void {
    const { skipped } = this.progress;
    if (skipped === 0) return;
    consoleStream("stderr").write(
      `xdbg: skipped ${counted(skipped, "line")} outside any whole record\n`,
    );
  }
}
