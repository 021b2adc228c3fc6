/** `xdbg postmortem`: the debugger on a saved crash, or on what a log's block holds. */
import { debug } from "../pdb/interpreter/session.ts";
import { type Remains, SavedTarget } from "../pdb/saved/saved_target.ts";
import { stdioTerminal } from "../pdb/stdio_terminal.ts";
import { readCrash, savedCrashes } from "../reader/read_crash.ts";
import { formatId } from "../records/presentation.ts";
import { consoleStream } from "../runtime/console_streams.ts";
import { escapeText } from "../values/escape.ts";
import { type Arguments, type Command, CommandError, UsageError } from "./command.ts";
import { findError, NoSuchError, prefixOf } from "./find_error.ts";
import { LogInput } from "./log_input.ts";
import { START_UP_FLAGS, startUpOptions, TUI_FLAG, wantsFullScreen } from "./start_up_flags.ts";

function note(text: string): void {
  consoleStream("stderr").write(`xdbg: ${escapeText(text, "  ")}\n`);
}

function opened(path: string): Remains {
  const crash = readCrash(path);
  note(`bug ${crash.bug}, as saved at ${crash.time} in ${path}`);
  if (crash.late) note("saving ran out of time, so large values are cut short");
  return crash;
}

async function fromLogs(prefix: string, logs: string[]): Promise<Remains> {
  const saved = savedCrashes(logs);
  let input: LogInput, match;
  try {
    match = await findError(input = new LogInput(logs), prefix, 0);
  } catch (failure) {
    // A crash outlives its block, which the log may have rolled past.
    const left = saved.filter(({ id, bug }) => id.startsWith(prefix) || bug.startsWith(prefix));
    const isOne = new Set(left.map(({ id }) => id)).size === 1;
    if (failure instanceof NoSuchError && isOne) return opened(left.at(-1)!.path);
    throw failure;
  }
  for (const { path } of saved.filter(({ bug }) => bug === formatId(match.bug)).reverse()) {
    try {
      return opened(path);
    } catch (failure) {
      note((failure as Error).message);
    }
  }
  const { error, context } = input.parse(match.texts.at(-1)!)!;
  if (!error) throw new CommandError(`the log has only counts of ${prefix}, and no saved crash`);
  note("this error has no saved crash, so there is only what its block in the log holds");
  return { error, context };
}

async function run(args: Arguments): Promise<number> {
  const [first, ...logs] = args.positionals;
  if (first === undefined) throw new UsageError("name an error ID and its log, or a crash file");
  if (logs.length === 0 && /^0x[\da-f]+$/i.test(first)) throw new UsageError("name a log to read");
  const [options, isFullScreen] = [startUpOptions(args), wantsFullScreen(args)];
  const remains = logs.length > 0 ? await fromLogs(prefixOf(first), logs) : opened(first);
  const target = new SavedTarget(remains);
  const terminal = isFullScreen
    ? new (await import("../pdb/tui/screen_terminal.ts")).ScreenTerminal()
    : stdioTerminal();
  try {
    return await debug(target, terminal, options);
  } finally {
    terminal.close();
  }
}

/** The `postmortem` subcommand. */
export const command: Command = {
  usage: "[options] <id|bug> <logs...> | <crash file>",
  details: "Opens the bug's newest saved crash, or else its latest block. No source is needed.\n" +
    "Commands come from the terminal, or from stdin when that is a pipe.",
  flags: { ...START_UP_FLAGS, tui: TUI_FLAG },
  run,
};
