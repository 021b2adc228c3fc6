import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { parseRecord } from "../../reader/parse_record.ts";
import { Splitter } from "../../reader/splitter.ts";
import { formatId } from "../../records/presentation.ts";
import { consoleStream } from "../../runtime/console_streams.ts";
import { attempt } from "../../runtime/platform.ts";
import { shellWord } from "../../runtime/shell_word.ts";
import { escapeText } from "../../values/escape.ts";

/** The crash is among the last records, and a log that does not roll can be huge. */
const TAIL_BYTES = 8 << 20;
const CRITICAL = /^(?:-- START OF CRITICAL|\{"v":1,"time":"[^"]*","class":"C")/;

function tailOf(path: string): string {
  const file = openSync(path, "r");
  try {
    const { size } = fstatSync(file);
    const bytes = new Uint8Array(Math.min(size, TAIL_BYTES));
    const length = readSync(file, bytes, 0, bytes.length, size - bytes.length);
    return new TextDecoder().decode(bytes.subarray(0, length));
  } finally {
    closeSync(file);
  }
}

function lastCrash(path: string, since: number): number | undefined {
  if (!statSync(path).isFile()) return undefined;
  let last: string | undefined;
  const splitter = new Splitter(path, (text): void => {
    if (CRITICAL.test(text)) last = text;
  }, true);
  splitter.push(tailOf(path));
  splitter.end();
  const record = last && parseRecord(last, { skipped: 0 });
  return record && record.time >= since * 1000 ? record.id : undefined;
}

/** Says on stderr how to see a critical block, if the log has got one since `since`, in ms. */
export function pointToCrash(log: string, since: number): void {
  const id = attempt(() => lastCrash(log, since));
  if (id === undefined) return;
  const show = `xdbg show ${formatId(id)} ${shellWord(log)}`;
  const text = escapeText(`the crash report is in ${log}. To see it: ${show}`, "  ");
  consoleStream("stderr").write(`xdbg: ${text}\n`);
}
