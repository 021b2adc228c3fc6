/** `xdbg errors`: a log's errors, by their ID or by their bug. */
import process from "node:process";
import { isatty } from "node:tty";
import { toJson } from "../records/json_format.ts";
import { counted, type Palette } from "../records/presentation.ts";
import { escapeText } from "../values/escape.ts";
import { type Arguments, type Command, UsageError } from "./command.ts";
import { type BugRow, type IdRow, rowsByBug, rowsById, type Summary } from "./error_rows.ts";
import { LogInput } from "./log_input.ts";
import { COLOUR_FLAG, paletteOf, writeOut } from "./output.ts";

const HEADINGS = ["COUNT", "FIRST SEEN", "LAST SEEN", "PLACE", "ERROR"];
const LONGEST_MESSAGE = 200;

function cellsOf(label: string, { count, first, last, place, type, message }: Summary): string[] {
  const second = (time: string): string => time.slice(0, 19).replace("T", " ");
  const error = message ? `${type}: ${message}` : type;
  return [label, `${count}`, second(first), second(last), place ?? "-", error]
    .map((text) => escapeText(text, "").replace(/[\n\t]/g, " "));
}

/** An ID's line, and under it one for each of its bugs if it has several. */
function idLines(row: IdRow): string[][] {
  const { id, bugs } = row;
  if (bugs.length === 1) return [cellsOf(id, row)];
  return [
    cellsOf(id, { ...row, type: `${counted(bugs.length, "bug")}:`, message: "" }),
    ...bugs.map((one) =>
      cellsOf(`  bug ${one.bug}`, { ...one, place: one.via ? `via ${one.via}` : one.place })
    ),
  ];
}

function bugLine(row: BugRow): string[] {
  const { bug, ids, place } = row;
  return cellsOf(
    bug,
    ids.length > 1 ? { ...row, place: `${place ?? "-"} (${ids.length} IDs)` } : row,
  );
}

function table(headings: string[], cells: string[][], palette: Palette): string {
  const widths = headings.slice(0, -1)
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
  return `${palette.dim(line(headings).join("  "))}\n` +
    cells.map(line).map(([id, ...rest]) => `${palette.name(id)}  ${rest.join("  ")}\n`).join("");
}

async function run(args: Arguments): Promise<number> {
  const palette = paletteOf(args);
  const by = args.value("by") ?? "id";
  if (by !== "id" && by !== "bug") throw new UsageError(`--by must be id or bug, got ${by}`);
  const input = new LogInput(args.positionals);
  const rows = await (by === "id" ? rowsById(input) : rowsByBug(input));
  const cells = rows.flatMap((row) => "bugs" in row ? idLines(row) : [bugLine(row)]);
  if (args.has("json")) writeOut(`${toJson(rows)}\n`);
  else if (rows.length === 0) writeOut("No errors.\n");
  else writeOut(table([by.toUpperCase(), ...HEADINGS], cells, palette));
  input.reportSkipped();
  return 0;
}

/** The `errors` subcommand. */
export const command: Command = {
  usage: "[options] <logs...>",
  details: "Each log's numbered backups are read too. A log may be gzipped, and - is stdin.",
  flags: {
    by: {
      value: "<id|bug>",
      help: "One row for each ID, the default, or for each bug across IDs.",
    },
    json: { help: "Print an array of objects." },
    color: COLOUR_FLAG,
  },
  run,
};
