/** `xdbg report`: logs as one HTML page. */
import { closeSync, fchmodSync, fstatSync, openSync, statSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { counted } from "../records/presentation.ts";
import { consoleStream } from "../runtime/console_streams.ts";
import { escapeText } from "../values/escape.ts";
import { type Arguments, type Command, CommandError, UsageError } from "./command.ts";
import { inputStats, LogInput } from "./log_input.ts";
import { writeOut } from "./output.ts";
import { Collector } from "./report/collector.ts";
import { reportHtml } from "./report/html.ts";
import { pageData } from "./report/page_data.ts";
import { addSavedDepth } from "./report/saved_depth.ts";

const OWNER_ONLY = 0o600;

function checkOutput(path: string, logs: string[]): void {
  if (path === "") throw new UsageError("--output needs <file>");
  const output = statSync(path, { throwIfNoEntry: false, bigint: true });
  if (output?.isDirectory()) throw new CommandError(`${path} is a directory`);
  if (!output?.isFile()) return;
  // By identity, not by name: a link leads to the same file.
  for (const log of logs) {
    const { dev, ino } = inputStats(log) ?? {};
    if (dev === output.dev && ino === output.ino) {
      throw new UsageError(`the report would overwrite the log ${log}`);
    }
  }
}

function writePrivately(path: string, html: string): void {
  const file = openSync(path, "w", OWNER_ONLY);
  try {
    // A file that was there already has kept its mode.
    if (fstatSync(file).isFile()) fchmodSync(file, OWNER_ONLY);
    writeFileSync(file, html);
  } finally {
    closeSync(file);
  }
}

async function run(args: Arguments): Promise<number> {
  const path = args.value("output") ?? "report.html";
  const input = new LogInput(args.positionals);
  if (path !== "-") checkOutput(path, input.files);
  const collector = new Collector((text) => input.parse(text));
  await input.read((text) => collector.add(text));
  const data = pageData(collector, input.files.map((file) => basename(file)), input.progress);
  addSavedDepth(data, input.files);
  if (path === "-") {
    writeOut(reportHtml(data));
  } else {
    writePrivately(path, reportHtml(data));
    const ids = new Set(data.groups.map(({ id }) => id)).size;
    const bugs = data.groups.length > ids ? ` with ${counted(data.groups.length, "bug")}` : "";
    const contents = `${counted(data.records.length, "record")}, ` +
      counted(ids, "error ID") + bugs;
    writeOut(`Wrote ${escapeText(path, "  ")}: ${contents}.\n`);
  }
  for (const note of data.notes) consoleStream("stderr").write(`xdbg: ${note}\n`);
  return 0;
}

/** The `report` subcommand. */
export const command: Command = {
  usage: "[options] <logs...>",
  details: "Each log's numbered backups are read too. A log may be gzipped, and - is stdin.\n" +
    "The page holds the logs' variables, so only its owner may read the file.",
  flags: {
    output: {
      short: "o",
      value: "<file>",
      help: "Where to write: report.html unless given; - is stdout.",
    },
  },
  run,
};
