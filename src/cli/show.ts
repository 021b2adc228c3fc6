/** `xdbg show`: an error's latest block, with the records that led up to it. */
import { ErrorGroup, occurrenceIn } from "../reader/error_groups.ts";
import { toJson } from "../records/json_format.ts";
import { formatId } from "../records/presentation.ts";
import { type Arguments, type Command, CommandError, countOf, UsageError } from "./command.ts";
import { LogInput } from "./log_input.ts";
import { Newest } from "./newest.ts";
import { COLOUR_FLAG, paletteOf, writeOut } from "./output.ts";
import { asJson, asText } from "./record_output.ts";

const BEFORE = 10;

class Match extends ErrorGroup {
  /** The text of the record to show, after those before it. */
  texts: string[] = [];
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
  const matches = new Map<string, Match>();
  const recent = new Newest<string>(before + 1);
  await input.read((text): void => {
    const { skipped } = input.progress;
    const seen = occurrenceIn(text, input.parse);
    // A damaged record is left out, or it would be counted as skipped again when it is printed.
    if (input.progress.skipped === skipped) recent.add(text);
    const id = seen && formatId(seen.id);
    if (!seen || !id?.startsWith(prefix)) return;
    const match = matches.get(id) ?? new Match(seen.id);
    matches.set(id, match);
    if (match.add(seen)) match.texts = recent.items();
  });
  return matches;
}

async function run(args: Arguments): Promise<number> {
  const [prefix, palette] = [prefixOf(args.positionals[0]), paletteOf(args)];
  const before = countOf(args, "before") ?? BEFORE;
  const input = new LogInput(args.positionals.slice(1));
  const matches = await matchesOf(input, prefix, before);
  if (matches.size === 0) throw new CommandError(`no error has an ID that starts with ${prefix}`);
  if (matches.size > 1) {
    throw new CommandError(
      `${prefix} is ambiguous: it starts ${[...matches.keys()].slice(0, 10).join(", ")}`,
    );
  }
  const [{ count, texts }] = matches.values();
  const record = input.parse(texts.at(-1)!)!;
  const earlier = texts.slice(0, -1).flatMap((text) => input.parse(text) ?? []);
  if (args.has("json")) {
    const [latest, ...rest] = [record, ...earlier].map((one) => JSON.parse(asJson(one)));
    writeOut(`${toJson({ ...latest, count, before: rest })}\n`);
  } else {
    // Another block among the earlier records would be mistaken for the one asked for.
    const lead = earlier.map((one) => {
      const message = one.error && one.name !== one.error.type
        ? `${one.error.type}: ${one.message}`
        : one.message;
      return { ...one, message, error: undefined };
    });
    writeOut([...lead, record].map((one) => asText(one, palette)).join(""));
  }
  input.reportSkipped();
  return 0;
}

/** The `show` subcommand. */
export const command: Command = {
  usage: "[options] <id> <logs...>",
  details: "The start of an ID will do, with or without 0x, if no other ID has it.",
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
