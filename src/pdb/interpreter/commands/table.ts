/** The command table, and the commands that are about commands. */
import { PromptError } from "../../target.ts";
import { firstWord, required } from "../argument.ts";
import type { Command } from "../command.ts";
import { asCommand, splitLine } from "../command_line.ts";
import type { Session } from "../state.ts";
import { BREAKING } from "./breaking.ts";
import { LISTING } from "./listing.ts";
import { RUNNING } from "./running.ts";
import { STACK } from "./stack.ts";
import { VALUES } from "./values.ts";

const COLUMNS = 7;
const STATEMENTS = "Any other line is run as code in the selected frame. Start it with ! if it " +
  "looks like a command.";

function help(session: Session, topic: string): void {
  if (topic === "!" || topic === "exec") return session.say(`[!]statement\n        ${STATEMENTS}`);
  if (topic !== "") {
    const command = commandNamed(topic);
    if (!command) throw new PromptError(`No help for '${topic}'`);
    return session.say(`${command.usage}\n        ${command.help}`);
  }
  const heading = "Documented commands (type help <topic>):";
  session.say(`\n${heading}\n${"=".repeat(heading.length)}`);
  const names = COMMANDS.flatMap(({ names }) => names).filter((name) => name !== "?").sort();
  const rows = Math.ceil(names.length / COLUMNS);
  for (let row = 0; row < rows; row++) {
    const cells = names.filter((_, index) => index % rows === row);
    session.say(cells.map((name) => name.padEnd(11)).join("").trimEnd());
  }
  session.say(`\n${STATEMENTS.replace(". ", ".\n")}\n`);
}

async function defineCommands(session: Session, argument: string): Promise<void> {
  const { breakpoints } = session;
  if (argument === "" && breakpoints.lastNumber === 0) throw new PromptError("No breakpoints");
  const breakpoint = breakpoints.numbered(argument || String(breakpoints.lastNumber));
  const lines: string[] = [];
  while (lines.at(-1) !== "end" && !parseCommand(lines.at(-1) ?? "")?.[0].leaves) {
    const line = await session.read("(com) ");
    if (line === undefined) {
      throw new PromptError("command definition aborted, old commands restored");
    }
    const [first, rest] = splitLine(line);
    if (rest !== "") session.queue.unshift({ text: rest, aliases: [] });
    lines.push(first);
  }
  breakpoint.silent = lines.includes("silent");
  breakpoint.commands = lines.filter((line) => !["", "silent", "end"].includes(line));
}

function alias(session: Session, argument: string): void {
  const { aliases } = session;
  const [name, text] = firstWord(argument);
  if (text !== "") {
    if (!/^[\w$-]+$/.test(name)) throw new PromptError(`Invalid alias name '${name}'`);
    aliases.set(name, text);
  } else if (name !== "" && !aliases.has(name)) throw new PromptError(`Unknown alias '${name}'`);
  else {
    for (const one of name ? [name] : [...aliases.keys()].sort()) {
      session.say(`${one} = ${aliases.get(one)}`);
    }
  }
}

/** Every command, in the order of the manual. */
export const COMMANDS: Command[] = [
  {
    names: ["help", "h", "?"],
    usage: "h(elp) [command]",
    help: "List the commands, or explain one.",
    takes: "words",
    run: help,
  },
  ...STACK,
  ...BREAKING,
  {
    names: ["commands"],
    usage: "commands [number]",
    help: "Give commands to run at a breakpoint, up to end or one that resumes. " +
      "With silent among them, the stop is not printed.",
    takes: "words",
    run: defineCommands,
  },
  ...RUNNING,
  ...LISTING,
  ...VALUES,
  {
    names: ["alias"],
    usage: "alias [name [command]]",
    help: "Name a command, where %1 to %9 stand for arguments and %* for all. Alone, list them.",
    takes: "words",
    run: alias,
  },
  {
    names: ["unalias"],
    usage: "unalias name",
    help: "Remove an alias.",
    takes: "words",
    run({ aliases }, name): void {
      if (!aliases.delete(required(name, "Alias name"))) {
        throw new PromptError(`Unknown alias '${name}'`);
      }
    },
  },
];

function commandNamed(name: string): Command | undefined {
  return COMMANDS.find(({ names }) => names.includes(name));
}

/** The command that a line plainly is, and its argument. */
export function parseCommand(line: string): [command: Command, argument: string] | undefined {
  const found = asCommand(line, (name) => commandNamed(name)?.takes);
  return found && [commandNamed(found[0])!, found[1]];
}
