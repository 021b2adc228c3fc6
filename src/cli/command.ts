/** What a subcommand of `xdbg` is, and how its arguments are read. */
import { parseArgs } from "node:util";
import { didYouMean } from "../records/options.ts";

/** A flag. Parsing, `--help` and the suggestion for a misspelling all come from this. */
export interface Flag {
  short?: string;
  /** What its value is called in the help. A flag without one is a switch. */
  value?: string;
  help: string;
}

/** The parsed arguments of a subcommand. */
export interface Arguments {
  positionals: string[];
  /** Whether a flag was given. */
  has(flag: string): boolean;
  /** A flag's last value. */
  value(flag: string): string | undefined;
  /** All of a flag's values. */
  values(flag: string): string[];
  /** For a command that `runsScript`, the flags before the script that are not its own. */
  foreign: string[];
}

/** A subcommand. */
export interface Command {
  /** What follows its name, as `[options] <logs...>`. */
  usage: string;
  /** More for `--help` to say, after the flags. */
  details?: string;
  flags: Record<string, Flag>;
  /** Its flags end at the first positional, and those that it does not know are the runtime's. */
  runsScript?: boolean;
  /** Does the work, and gives the exit code. */
  run(args: Arguments): number | Promise<number>;
}

/** The command line is wrong: one line of explanation, and exit code 2. */
export class UsageError extends Error {}

/** The work failed for a reason that the user can see to: one line, and exit code 1. */
export class CommandError extends Error {}

/** The reader of the output has gone, as after `| head`. The command ends quietly. */
export class ClosedOutput extends Error {}

/** A flag's value as a whole number, in decimal or with `0x` in hex; `undefined` if not given. */
export function countOf(args: Arguments, flag: string): number | undefined {
  const text = args.value(flag);
  if (text === undefined) return undefined;
  if (/^(?:\d{1,15}|0x[\da-f]{1,13})$/i.test(text)) return Number(text);
  throw new UsageError(`--${flag} must be a whole number, got ${text}`);
}

/** The flags of a command, with the one that all have. */
export function flagsOf(command: Command): Record<string, Flag> {
  return { ...command.flags, help: { short: "h", help: "Show this help." } };
}

/** The runtimes' flags whose value may be the next argument, which is then not the script. */
const FOREIGN_WITH_VALUE =
  /^(?:--(?:config|import|import-map|preload|require|cwd|define|loader|port|host)|-r)$/;

/** Reads a subcommand's arguments. Throws a `UsageError` for a flag that it cannot take. */
export function parseArguments(command: Command, args: string[]): Arguments {
  const flags = flagsOf(command);
  const options = Object.fromEntries(
    Object.entries(flags).map(([name, { short, value }]) => [
      name,
      { type: value ? "string" as const : "boolean" as const, ...short && { short } },
    ]),
  );
  const given = new Map<string, string[]>();
  const [positionals, foreign]: string[][] = [[], []];
  let passedOn = -1;
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.index <= passedOn || token.kind === "option-terminator") continue;
    if (token.kind === "positional") {
      positionals.push(...command.runsScript ? args.slice(token.index) : [token.value]);
      if (command.runsScript) break;
    } else if (Object.hasOwn(flags, token.name)) {
      const { value } = flags[token.name];
      if (value && token.value === undefined) {
        throw new UsageError(`${token.rawName} needs ${value}`);
      }
      if (!value && token.value !== undefined) {
        throw new UsageError(`${token.rawName} takes no value`);
      }
      given.set(token.name, [...given.get(token.name) ?? [], token.value ?? ""]);
    } else if (command.runsScript) {
      passedOn = token.index + (FOREIGN_WITH_VALUE.test(args[token.index]) ? 1 : 0);
      foreign.push(...args.slice(token.index, passedOn + 1));
    } else {
      const hint = didYouMean(`--${token.name}`, Object.keys(flags).map((flag) => `--${flag}`));
      throw new UsageError(`unknown option ${token.rawName}.${hint}`);
    }
  }
  return {
    positionals,
    foreign,
    has: (flag) => given.has(flag),
    value: (flag) => given.get(flag)?.at(-1),
    values: (flag) => given.get(flag) ?? [],
  };
}
