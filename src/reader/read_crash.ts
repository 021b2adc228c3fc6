/** Finding and reading saved crashes. A file may come from anywhere, so it is only ever data. */
import { readFileSync, statSync } from "node:fs";
import { type CrashEntry, crashesIn, crashFolder } from "../files/crash_folder.ts";
import { type Crash, CRASH_FORMAT, CRASH_VERSION, MAX_CRASH_BYTES } from "../records/crash.ts";
import { defaultFileSystem } from "../runtime/default_file_system.ts";
import { attempt, permitted } from "../runtime/platform.ts";
import { logOf } from "./log_files.ts";
import { wrongInCrash } from "./shapes.ts";
import { LogFormatError } from "./stored_record.ts";

/** A shell or an editor on the way may have added a byte-order mark, or made it UTF-16. */
function decode(bytes: Uint8Array): string {
  const mark = bytes[0] << 8 | bytes[1];
  const encoding = mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding, { fatal: true }).decode(bytes);
}

/** The crash in a file. Throws a `LogFormatError` that says what is wrong with any other. */
export function readCrash(path: string): Crash {
  function refuse(reason: string): never {
    throw new LogFormatError(`${path} ${reason}`);
  }
  const stats = statSync(path, { throwIfNoEntry: false }) ?? refuse("does not exist");
  if (!stats.isFile()) refuse("is not a file");
  if (stats.size > MAX_CRASH_BYTES) {
    refuse(`is too large for a saved crash: ${stats.size} bytes, of at most ${MAX_CRASH_BYTES}`);
  }
  const bytes = readFileSync(path);
  const text = attempt(() => decode(bytes)) ??
    refuse("is damaged or no saved crash: it is not UTF-8");
  const data = attempt(() => JSON.parse(text));
  if (data === undefined && text.slice(0, 200).includes(CRASH_FORMAT)) {
    refuse("is damaged: its JSON is cut short or broken");
  }
  if (data?.format !== CRASH_FORMAT) {
    refuse("is not a saved crash. For a log, name an error first: xdbg postmortem <id> <log>");
  }
  if (Number.isInteger(data.version) && data.version > CRASH_VERSION) {
    refuse(`has format version ${data.version}, and this xdbg reads ${CRASH_VERSION}: upgrade it`);
  }
  const wrong = data.version === CRASH_VERSION ? wrongInCrash(data) : "version";
  return wrong === undefined ? data : refuse(`is damaged: ${wrong} is missing or wrong`);
}

/** The crashes saved beside some logs, oldest first. A backup has those of its log. */
export function savedCrashes(logs: readonly string[]): CrashEntry[] {
  const names = logs.flatMap((log) => [log, logOf(log)]);
  return [...new Set(names)].map(crashFolder)
    .filter((path) => permitted({ name: "read", path }))
    .flatMap((folder) => attempt(() => crashesIn(defaultFileSystem(), folder)) ?? [])
    .sort((a, b) => a.hour.localeCompare(b.hour));
}
