/** `xdbg show`: an error's latest block, with the records that led up to it. */
import { readCrash, savedCrashes } from "../reader/read_crash.ts";
import { toJson } from "../records/json_format.ts";
import { formatId, PLAIN } from "../records/presentation.ts";
import { consoleStream } from "../runtime/console_streams.ts";
import { attempt } from "../runtime/platform.ts";
import { type Arguments, type Command, countOf, UsageError } from "./command.ts";
import { findError, type Match, prefixOf } from "./find_error.ts";
import { LogInput } from "./log_input.ts";
import { bugMarkdown } from "./markdown.ts";
import { COLOUR_FLAG, paletteOf, writeOut } from "./output.ts";
import { asJson, asText } from "./record_output.ts";

const BEFORE = 10;

function noteOtherBugs({ bug, bugs }: Match): void {
  const others = [...bugs].filter((other) => other !== bug).map(formatId);
  if (others.length === 0) return;
  const list = others.slice(0, 10).join(", ") + (others.length > 10 ? ", ..." : "");
  consoleStream("stderr").write(`xdbg: this ID has other bugs, which show also takes: ${list}\n`);
}

async function run(args: Arguments): Promise<number> {
  const [prefix, palette] = [prefixOf(args.positionals[0]), paletteOf(args)];
  if (args.has("json") && args.has("markdown")) {
    throw new UsageError("give either --json or --markdown");
  }
  const before = countOf(args, "before") ?? BEFORE;
  const input = new LogInput(args.positionals.slice(1));
  const match = await findError(input, prefix, before);
  const { bug, count, texts } = match;
  const record = input.parse(texts.at(-1)!)!;
  const earlier = texts.slice(0, -1).flatMap((text) => input.parse(text) ?? []);
  if (args.has("json")) {
    const [latest, ...rest] = [record, ...earlier].map((one) => JSON.parse(asJson(one)));
    writeOut(`${toJson({ ...latest, bug: formatId(bug), count, before: rest })}\n`);
  } else {
    // Another block among the earlier records would be mistaken for the one asked for.
    const lead = earlier.map((one) => {
      const message = one.error && one.name !== one.error.type
        ? `${one.error.type}: ${one.message}`
        : one.message;
      return { ...one, message, error: undefined };
    });
    if (args.has("markdown")) {
      const saved = savedCrashes(input.files).findLast((entry) => entry.bug === formatId(bug));
      const crash = saved && attempt(() => readCrash(saved.path));
      writeOut(bugMarkdown(match, record, lead.map((one) => asText(one, PLAIN)).join(""), crash));
    } else writeOut([...lead, record].map((one) => asText(one, palette)).join(""));
    noteOtherBugs(match);
  }
  input.reportSkipped();
  return 0;
}

/** The `show` subcommand. */
export const command: Command = {
  usage: "[options] <id|bug> <logs...>",
  details: "The start of an ID or a bug will do, with or without 0x, if no other has it.",
  flags: {
    before: {
      short: "B",
      value: "<n>",
      help: `How many earlier records to print. Default ${BEFORE}.`,
    },
    json: { help: "Print the record as JSON, with its count and the records before it." },
    markdown: { help: "Print the bug as Markdown, for an issue or a coding assistant." },
    color: COLOUR_FLAG,
  },
  run,
};
