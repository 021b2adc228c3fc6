/** `xdbg tail`: the last records of a log, and with `-f` those still to come. */
import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Follower } from "../reader/follower.ts";
import { parseRecord } from "../reader/parse_record.ts";
import type { StoredRecord } from "../reader/stored_record.ts";
import { consoleStream } from "../runtime/console_streams.ts";
import { type Arguments, type Command, countOf, UsageError } from "./command.ts";
import { LogInput } from "./log_input.ts";
import { Newest } from "./newest.ts";
import { COLOUR_FLAG, paletteOf, writeOut } from "./output.ts";
import { FILTER_FLAGS, filterOf } from "./record_filter.ts";
import { asJson, asText } from "./record_output.ts";

const RECORDS = 10;
const POLL_MS = 25;

/** What the flags ask to be printed. */
interface Printer {
  /** How many records to print at first; `undefined` for all that pass the filters. */
  count: number | undefined;
  wants(text: string): boolean;
  print(text: string): void;
}

function printerOf(args: Arguments, progress: { skipped: number }): Printer {
  const [filter, palette] = [filterOf(args), paletteOf(args)];
  const format = args.has("json")
    ? asJson
    : (record: StoredRecord): string => asText(record, palette);
  let last: [string, StoredRecord | undefined] = ["", undefined];
  const parse = (text: string): StoredRecord | undefined =>
    (last = last[0] === text ? last : [text, parseRecord(text, progress)])[1];
  return {
    count: args.value("lines") === "all"
      ? undefined
      : countOf(args, "lines") ?? (filter ? undefined : RECORDS),
    wants: (text) => !filter || (parse(text) !== undefined && filter(parse(text)!)),
    print(text: string): void {
      const record = parse(text);
      if (record) writeOut(format(record));
    },
  };
}

/** Takes the records that are there already, and prints the last of them when told. */
function backlog(
  { count, wants, print }: Printer,
): [take: (text: string) => void, end: () => void] {
  const newest = count === undefined ? undefined : new Newest<string>(count);
  const take = (text: string): void => {
    if (wants(text)) newest ? newest.add(text) : print(text);
  };
  return [take, () => newest?.items().forEach(print)];
}

async function follow(path: string, printer: Printer): Promise<never> {
  if (path === "-" || path.endsWith(".gz")) throw new UsageError(`cannot follow ${path}`);
  if (existsSync(path)) await new LogInput([path]).check();
  else consoleStream("stderr").write(`xdbg tail: waiting for ${path} to appear\n`);
  let [take, end] = backlog(printer);
  const follower = new Follower(path, (text) => take(text));
  follower.poll();
  end();
  [take, end] = backlog({ ...printer, count: undefined });
  for (;;) {
    await sleep(POLL_MS);
    follower.poll();
  }
}

async function run(args: Arguments): Promise<number> {
  const { positionals } = args;
  if (args.has("follow") && positionals.length === 1) {
    return await follow(positionals[0], printerOf(args, { skipped: 0 }));
  }
  if (args.has("follow")) throw new UsageError("name one log to follow");
  const input = new LogInput(positionals);
  const [take, end] = backlog(printerOf(args, input.progress));
  await input.read(take);
  end();
  input.reportSkipped();
  return 0;
}

/** The `tail` subcommand. */
export const command: Command = {
  usage: "[options] <log>",
  flags: {
    follow: { short: "f", help: "Go on printing, through rolls and rotations." },
    lines: {
      short: "n",
      value: "<n>",
      help: `How many records to print, or all. Default ${RECORDS}; with a filter, all that pass.`,
    },
    ...FILTER_FLAGS,
    json: { help: "Print each record as one line of JSON." },
    color: COLOUR_FLAG,
  },
  run,
};
