/** `xdbg show`: an error's latest block, with the records that led up to it. */
import { ErrorGroup, type Occurrence } from "../reader/error_groups.ts";
import { errorIn, Occurrences } from "../reader/occurrences.ts";
import { toJson } from "../records/json_format.ts";
import { formatId } from "../records/presentation.ts";
import { consoleStream } from "../runtime/console_streams.ts";
import { type Arguments, type Command, CommandError, countOf, UsageError } from "./command.ts";
import { LogInput } from "./log_input.ts";
import { Newest } from "./newest.ts";
import { COLOUR_FLAG, paletteOf, writeOut } from "./output.ts";
import { asJson, asText } from "./record_output.ts";

const BEFORE = 10;

class Match extends ErrorGroup {
  /** The text of the record to show, after those before it. */
  texts: string[] = [];
  readonly bugs = new Set<number>();
}

function prefixOf(id: string | undefined): string {
  const digits = /^(?:0x)?([\da-f]{1,8})$/i.exec(id ?? "")?.[1];
  if (digits !== undefined) return `0x${digits.toLowerCase()}`;
  throw new UsageError(
    `name an error ID first, as in 0xe7ba3afc or e7ba${id ? `; got ${id}` : ""}`,
  );
}

async function matchesOf(
  input: LogInput,
  prefix: string,
  before: number,
): Promise<Map<string, Match>> {
  const matches = { id: new Map<string, Match>(), bug: new Map<string, Match>() };
  const occurrences = new Occurrences();
  const recent = new Newest<string>(before + 1);
  function count(seen: Occurrence, texts: () => string[]): void {
    for (const by of ["id", "bug"] as const) {
      const key = formatId(seen[by]);
      if (!key.startsWith(prefix)) continue;
      const match = matches[by].get(key) ?? new Match();
      matches[by].set(key, match);
      match.bugs.add(seen.bug);
      if (match.add(seen)) match.texts = texts();
    }
  }
  await input.read((text): void => {
    const { skipped } = input.progress;
    const record = errorIn(text, input.parse);
    // A damaged record is left out, or it would be counted as skipped again when it is printed.
    if (input.progress.skipped === skipped) recent.add(text);
    if (!record) return;
    // An older log's folded line may be counted later, when other records are the recent ones.
    const kept = record.bug === undefined && record.repeats ? recent.items() : undefined;
    occurrences.add(record, (seen) => count(seen, () => kept ?? recent.items()));
  });
  occurrences.end();
  return matches.id.size > 0 ? matches.id : matches.bug;
}

function noteOtherBugs({ bug, bugs }: Match): void {
  const others = [...bugs].filter((other) => other !== bug).map(formatId);
  if (others.length === 0) return;
  const list = others.slice(0, 10).join(", ") + (others.length > 10 ? ", ..." : "");
  consoleStream("stderr").write(`xdbg: this ID has other bugs, which show also takes: ${list}\n`);
}

async function run(args: Arguments): Promise<number> {
  const [prefix, palette] = [prefixOf(args.positionals[0]), paletteOf(args)];
  const before = countOf(args, "before") ?? BEFORE;
  const input = new LogInput(args.positionals.slice(1));
  const matches = await matchesOf(input, prefix, before);
  if (matches.size === 0) {
    throw new CommandError(`no error has an ID or a bug that starts with ${prefix}`);
  }
  if (matches.size > 1) {
    throw new CommandError(
      `${prefix} is ambiguous: it starts ${[...matches.keys()].slice(0, 10).join(", ")}`,
    );
  }
  const [match] = matches.values();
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
    writeOut([...lead, record].map((one) => asText(one, palette)).join(""));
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
    color: COLOUR_FLAG,
  },
  run,
};
