import { type Command, flagsOf } from "./command.ts";
import { COMMANDS } from "./commands.ts";

function table(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([term]) => term.length));
  return rows.map(([term, text]) => `  ${term.padEnd(width)}  ${text}\n`).join("");
}

/** The text of `xdbg --help`. */
export function mainHelp(): string {
  const commands = table(Object.entries(COMMANDS).map(([name, { summary }]) => [name, summary]));
  const options = table([["-h, --help", "Show this help."], [
    "-V, --version",
    "Show the version.",
  ]]);
  return `Usage: xdbg <command> [options]\n\nCommands:\n${commands}\nOptions:\n${options}\n` +
    "Run xdbg <command> --help for a command's options.\n";
}

/** The text of `xdbg <name> --help`. */
export function commandHelp(name: string, command: Command): string {
  const rows = Object.entries(flagsOf(command)).map((
    [flag, { short, value, help }],
  ): [string, string] => [
    `${short ? `-${short},` : "   "} --${flag}${value ? ` ${value}` : ""}`,
    help,
  ]);
  return `Usage: xdbg ${name} ${command.usage}\n\n${COMMANDS[name].summary}\n\n` +
    `Options:\n${table(rows)}${command.details ? `\n${command.details}\n` : ""}`;
}
