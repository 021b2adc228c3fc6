/** The `(Pdb) ` prompt: runs lines until one of them leaves it. */
import { PromptError } from "../target.ts";
import type { Completer } from "../terminal.ts";
import type { Departure } from "./command.ts";
import { asCommand, expandAlias, isOpen, splitLine } from "./command_line.ts";
import { showSticky } from "./commands/listing.ts";
import { COMMANDS, parseCommand } from "./commands/table.ts";
import { codeCompleter, completePlace, matching } from "./completion.ts";
import { finishCode } from "./console.ts";
import type { Pending, Session } from "./state.ts";

function completer(session: Session): Completer {
  return async (line) => {
    const names = [...COMMANDS.flatMap(({ names }) => names), ...session.aliases.keys()];
    const [, topic, end] = /(?:^|;;)\s*(h(?:elp)?\s+)?(\w*)$/.exec(line) ?? [];
    if (topic) return matching(names, end);
    const [, command, place] = /(?:^|;;)\s*(b|t?break|cl|clear|source)\s+([^\s,]*)$/.exec(line) ??
      [];
    if (command) return completePlace(session, place, command !== "source");
    const topLevel = await session.sources.topLevelNames(session.frame.file);
    const words = end === undefined ? topLevel : [...names, ...topLevel];
    return codeCompleter(session.target, session.selected, words)(line);
  };
}

async function runCode(session: Session, start: string): Promise<void> {
  const more = (): Promise<string | undefined> => session.read("...   ", completer(session));
  const code = isOpen(start) ? await finishCode(start, more) : start;
  if (code !== start) session.lastCommand = "";
  const result = await session.evaluate(code, "result");
  if (result !== "") session.say(result);
}

async function runLine(session: Session, { text, aliases }: Pending): Promise<Departure | void> {
  const [line, rest] = splitLine(text);
  if (rest !== "") session.queue.unshift({ text: rest, aliases });
  if (line === "" || line.startsWith("#")) return;
  if (aliases.length === 0) session.lastCommand = line;
  const isAlias = (name: string): boolean => session.aliases.has(name) && !aliases.includes(name);
  const call = asCommand(line, (name) => isAlias(name) ? "code" : undefined);
  if (call) {
    const [name, argument] = call;
    const expanded = expandAlias(name, session.aliases.get(name)!, argument);
    return void session.queue.unshift({ text: expanded, aliases: [...aliases, name] });
  }
  const parsed = parseCommand(line);
  if (!parsed) return runCode(session, line.replace(/^!/, ""));
  const [command, argument] = parsed;
  if (command.takes === "nothing" && argument !== "") {
    throw new PromptError(`The '${command.names[0]}' command takes no argument`);
  }
  return await command.run(session, argument);
}

/** Runs the lines that are waiting, as far as one that leaves the prompt. */
export async function runQueue(session: Session): Promise<Departure | undefined> {
  while (session.queue.length > 0) {
    const departure = await session.guarded(() => runLine(session, session.queue.shift()!));
    if (departure) return departure;
  }
  return undefined;
}

/** Makes sure that a line is waiting, asking for one if need be. False at the end of input. */
export async function awaitLine(session: Session): Promise<boolean> {
  if (session.queue.length > 0) return true;
  await session.guarded(() => showSticky(session));
  await session.terminal.show?.(session);
  const line = await session.terminal.readLine("(Pdb) ", completer(session));
  if (line === undefined) session.say("");
  else session.queue.push({ text: line.trim() || session.lastCommand, aliases: [] });
  return line !== undefined;
}

/** Runs commands until one leaves the prompt or the input ends. */
export async function prompt(session: Session): Promise<Departure> {
  while (await awaitLine(session)) {
    const departure = await runQueue(session);
    if (departure) return departure;
  }
  return { kind: "eof" };
}
