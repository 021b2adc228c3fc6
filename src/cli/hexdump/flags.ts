/** The flags that stand for the options of `hexdump`. */
import { type HexdumpOptions, resolveLayout } from "../../hexdump/options.ts";
import { type Arguments, countOf, type Flag, UsageError } from "../command.ts";

interface OptionFlag extends Flag {
  option: keyof HexdumpOptions;
  /** What a switch sets its option to. */
  sets?: boolean;
}

/** Each flag, with the option that it sets. */
export const HEXDUMP_FLAGS: Record<string, OptionFlag> = {
  "start-offset": {
    option: "startOffset",
    short: "s",
    value: "<n>",
    help: "The position of the first byte shown.",
  },
  "end-offset": {
    option: "endOffset",
    short: "e",
    value: "<n>",
    help: "The position after the last byte shown.",
  },
  cols: { option: "cols", short: "c", value: "<n>", help: "Bytes per row, 1 to 16. Default 16." },
  rows: { option: "rows", short: "n", value: "<n>", help: "The most rows to show." },
  split: { option: "split", value: "<n>", help: "Rows per table. Default 0, for one table." },
  headers: { option: "headers", sets: true, help: "Start each table with a header (default)." },
  "no-headers": { option: "headers", sets: false, help: "Leave out the headers." },
  offsets: { option: "offsets", sets: true, help: "Start each row with its offset (default)." },
  "no-offsets": { option: "offsets", sets: false, help: "Leave out the offsets." },
  ascii: { option: "ascii", sets: true, help: "End each row with its bytes as text (default)." },
  "no-ascii": { option: "ascii", sets: false, help: "Leave out the text." },
  "raw-output": { option: "rawOutput", sets: true, help: "Print hex digits only." },
  "force-ascii-only": {
    option: "forceAsciiOnly",
    sets: true,
    help: "Show 0x80 and up as a dot in the text (default).",
  },
  "no-force-ascii-only": { option: "forceAsciiOnly", sets: false, help: "Show them as Latin-1." },
  latin1: { option: "forceAsciiOnly", sets: false, help: "Short for --no-force-ascii-only." },
};

/** The options that the flags ask for. Throws a `UsageError` for any that `hexdump` would refuse. */
export function hexdumpOptions(args: Arguments): HexdumpOptions {
  const options: Record<string, number | boolean | undefined> = { forceAsciiOnly: true };
  const setBy = new Map<string, string>();
  for (const [flag, { option, sets }] of Object.entries(HEXDUMP_FLAGS)) {
    if (!args.has(flag)) continue;
    if (setBy.has(option) && options[option] !== sets) {
      throw new UsageError(`--${setBy.get(option)} and --${flag} contradict each other`);
    }
    setBy.set(option, flag);
    options[option] = sets ?? countOf(args, flag);
  }
  try {
    resolveLayout(options);
  } catch (error) {
    const inFlags = (_: string, option: string): string => `--${setBy.get(option)} must be`;
    throw new UsageError((error as Error).message.replace(/^.* (\w+): expected/, inFlags));
  }
  return options;
}
