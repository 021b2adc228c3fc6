/** The flags that give a debugger its first commands and its front end. */
import { existsSync } from "node:fs";
import { isatty } from "node:tty";
import { readEnv } from "../runtime/platform.ts";
import { type Arguments, CommandError, type Flag } from "./command.ts";

/** `-c` and `--rc`. */
export const START_UP_FLAGS: Record<string, Flag> = {
  command: {
    short: "c",
    value: "<command>",
    help: "Run a debugger command at the first stop.",
  },
  rc: { value: "<file>", help: "Run the commands in a file, after ~/.xdbgrc." },
};

/** What those flags ask for. A missing file is found out before any program is touched. */
export function startUpOptions(args: Arguments): { commands: string[]; rcFiles: string[] } {
  const rcFiles = args.values("rc");
  const missing = rcFiles.find((file) => !existsSync(file));
  if (missing !== undefined) throw new CommandError(`${missing} does not exist`);
  return { commands: args.values("command"), rcFiles };
}

/** `--tui`. */
export const TUI_FLAG: Flag = { help: "Use the full screen: source, variables, stack and output." };

/** Whether `--tui` was given. Throws if there is no screen to fill. */
export function wantsFullScreen(args: Arguments): boolean {
  if (!args.has("tui")) return false;
  if (isatty(0) && isatty(1) && readEnv("TERM") !== "dumb") return true;
  throw new CommandError("--tui needs a terminal for input and output. Leave it out to use pipes");
}
