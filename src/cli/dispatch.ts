import { LogFormatError } from "../reader/stored_record.ts";
import { didYouMean } from "../records/options.ts";
import { consoleStream } from "../runtime/console_streams.ts";
import { escapeText } from "../values/escape.ts";
import { ClosedOutput, CommandError, parseArguments, UsageError } from "./command.ts";
import { COMMANDS } from "./commands.ts";
import { commandHelp, mainHelp } from "./help.ts";
import { VERSION } from "./version.ts";

function print(text: string): number {
  consoleStream("stdout").write(text);
  return 0;
}

async function dispatch([name, ...args]: string[]): Promise<number> {
  if (name === undefined) {
    consoleStream("stderr").write(mainHelp());
    return 2;
  }
  if (name === "--version" || name === "-V") return print(`xdbg ${VERSION}\n`);
  if (name === "help" && args.length > 0) return await dispatch([args[0], "--help"]);
  if (["--help", "-h", "help"].includes(name)) return print(mainHelp());
  if (!Object.hasOwn(COMMANDS, name)) {
    const hint = didYouMean(name, [...Object.keys(COMMANDS), "--help", "--version"]);
    throw new UsageError(`unknown command ${name}.${hint}`);
  }
  const { command } = await COMMANDS[name].load();
  const parsed = parseArguments(command, args);
  return parsed.has("help") ? print(commandHelp(name, command)) : await command.run(parsed);
}

/** A failure of the system's, such as a missing file or permission, is no bug of ours. */
function isExpected(error: unknown): error is Error {
  return error instanceof UsageError || error instanceof CommandError ||
    error instanceof LogFormatError ||
    error instanceof Error &&
      ("syscall" in error || /^(?:NotCapable|PermissionDenied)$/.test(error.name));
}

/** Runs a command line, and gives its exit code: 2 for misuse and 1 for failure. */
export async function runCommandLine(args: string[]): Promise<number> {
  try {
    return await dispatch(args);
  } catch (error) {
    if (error instanceof ClosedOutput) return 0;
    if (!isExpected(error)) throw error;
    const name = Object.hasOwn(COMMANDS, args[0]) ? `xdbg ${args[0]}` : "xdbg";
    const advice = error instanceof UsageError ? `Run ${name} --help for its usage.\n` : "";
    consoleStream("stderr").write(`${name}: ${escapeText(error.message, "  ")}\n${advice}`);
    return error instanceof UsageError ? 2 : 1;
  }
}
