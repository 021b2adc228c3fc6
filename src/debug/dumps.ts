/** Bytes to the log and to files. */
import { logging, logWarning } from "../core/messages.ts";
import { config, emit, fileSystem } from "../core/state.ts";
import { writeFile } from "../files/write_file.ts";
import { type BinaryInput, toBytes } from "../hexdump/bytes.ts";
import { hexdump } from "../hexdump/hexdump.ts";
import type { HexdumpOptions } from "../hexdump/options.ts";
import { membersOf } from "../records/fields.ts";
import { LEVELS } from "../records/levels.ts";
import { checkValue, PATH } from "../records/options.ts";
import { counted } from "../records/presentation.ts";
import { newRecord } from "../records/record.ts";
import { absolutePath } from "../runtime/paths.ts";
import { readData } from "../values/members.ts";
import { camelCase } from "./keywords.ts";

function warnOf(caller: string, failure: unknown): void {
  logging(caller, () => logWarning(caller, String(readData(Object(failure), "message"))));
}

function logDump(dump: string, length: number): void {
  const lines = dump.split("\n", config.MAX_ITEMS + 2);
  if (lines.pop() !== "") lines.push("[more rows left out; raise MAX_ITEMS]");
  emit(newRecord(LEVELS.DEBUG, "hexdump", [counted(length, "byte"), ...lines].join("\n")));
}

function inCamelCase(options: HexdumpOptions | undefined): HexdumpOptions | undefined {
  const members = membersOf(options);
  if (!members?.some(([key]) => key.includes("_"))) return options;
  return Object.fromEntries(members.map(([key, value]) => [camelCase(key), value]));
}

/** Logs and returns a hexdump; for bad input, logs a warning and returns `null`. */
export function logHexdump(input: BinaryInput, options?: HexdumpOptions): string | null {
  try {
    const bytes = toBytes(input);
    const dump = hexdump(bytes, inCamelCase(options));
    logging("hexdump", () => logDump(dump, bytes.length));
    return dump;
  } catch (failure) {
    warnOf("hexdump", failure);
    return null;
  }
}

/** Writes bytes or their hexdump to a file; on failure, logs a warning. */
export function dumpToFile(input: BinaryInput, path: string | URL, asString: boolean): void {
  logging("bindump", () => {
    try {
      checkValue("the path of a dump", path, PATH);
      const bytes = toBytes(asString ? hexdump(input, { forceAsciiOnly: true }) : input);
      writeFile(fileSystem(), absolutePath(path), bytes);
    } catch (failure) {
      warnOf("bindump", failure);
    }
  });
}
