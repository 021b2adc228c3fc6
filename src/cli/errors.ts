/** `xdbg errors`: one row for each error ID. */
import process from "node:process";
import { isatty } from "node:tty";
import { byFrequency, ErrorGroup, occurrenceIn, placeOf } from "../reader/error_groups.ts";
import { toJson } from "../records/json_format.ts";
import { formatId, type Palette } from "../records/presentation.ts";
import { TIMESTAMPS } from "../records/timestamp.ts";
import { escapeText } from "../values/escape.ts";
import type { Arguments, Command } from "./command.ts";
import { LogInput } from "./log_input.ts";
import { COLOUR_FLAG, paletteOf, writeOut } from "./output.ts";

class Group extends ErrorGroup {
  /** The text of the record to show. */
  latest = "";
}

interface Row {
  id: string;
  count: number;
  first: string;
  last: string;
  class: string;
  type: string;
  message: string;
  place: string | null;
}

const HEADINGS = ["ID", "COUNT", "FIRST SEEN", "LAST SEEN", "PLACE", "ERROR"];
const LONGEST_MESSAGE = 200;

async function rowsOf(input: LogInput): Promise<Row[]> {
  const groups = new Map<number, Group>();
  await input.read((text): void => {
    const seen = occurrenceIn(text, input.parse);
    if (!seen) return;
    if (!groups.has(seen.id)) groups.set(seen.id, new Group(seen.id));
    const group = groups.get(seen.id)!;
    if (group.add(seen)) group.latest = text;
  }, true);
  return [...groups.values()].sort(byFrequency).map((group): Row => {
    const record = input.parse(group.latest);
    const place = record && placeOf(record);
    return {
      id: formatId(group.id),
      count: group.count,
      first: TIMESTAMPS.iso(group.first),
      last: TIMESTAMPS.iso(group.last),
      class: record?.class ?? "E",
      type: record?.error?.type ?? record?.name ?? "",
      message: record?.error?.message ?? record?.message ?? "",
      place: place ? `${place.file}:${place.line}` : null,
    };
  });
}

function table(rows: Row[], palette: Palette): string {
  const flat = (text: string): string => escapeText(text, "").replace(/[\n\t]/g, " ");
  const second = (time: string): string => time.slice(0, 19).replace("T", " ");
  const cells = rows.map(({ id, count, first, last, place, type, message }) =>
    [
      id,
      `${count}`,
      second(first),
      second(last),
      place ?? "-",
      message ? `${type}: ${message}` : type,
    ]
      .map(flat)
  );
  const widths = HEADINGS.slice(0, -1)
    .map((heading, at) =>
      cells.reduce((most, row) => Math.max(most, row[at].length), heading.length)
    );
  const used = widths.reduce((sum, width) => sum + width + 2, 0);
  const room = Math.max(40, (isatty(1) && process.stdout.columns || used + LONGEST_MESSAGE) - used);
  const line = (row: string[]): string[] =>
    row.map((cell, at) => {
      if (at === widths.length) return cell.length > room ? `${cell.slice(0, room - 3)}...` : cell;
      return at === 1 ? cell.padStart(widths[at]) : cell.padEnd(widths[at]);
    });
  return `${palette.dim(line(HEADINGS).join("  "))}\n` +
    cells.map(line).map(([id, ...rest]) => `${palette.name(id)}  ${rest.join("  ")}\n`).join("");
}

async function run(args: Arguments): Promise<number> {
  const palette = paletteOf(args);
  const input = new LogInput(args.positionals);
  const rows = await rowsOf(input);
  if (args.has("json")) writeOut(`${toJson(rows)}\n`);
  else writeOut(rows.length > 0 ? table(rows, palette) : "No errors.\n");
  input.reportSkipped();
  return 0;
}

/** The `errors` subcommand. */
export const command: Command = {
  usage: "[options] <logs...>",
  details: "Each log's numbered backups are read too. A log may be gzipped, and - is stdin.",
  flags: { json: { help: "Print an array of objects." }, color: COLOUR_FLAG },
  run,
};
