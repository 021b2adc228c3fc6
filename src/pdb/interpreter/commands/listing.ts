/** Commands that show source code. */
import { PromptError } from "../../target.ts";
import { integer, required } from "../argument.ts";
import type { Command } from "../command.ts";
import { findDefinition } from "../locations.ts";
import type { Session } from "../state.ts";

const AROUND = 5;

/** Prints the lines of a range that exist, and returns how many the file has. */
function print(session: Session, file: string, first: number, last: number): number {
  const lines = session.sources.lines(file);
  if (!lines) throw new PromptError(`Could not get source code of ${file}`);
  for (let line = Math.max(1, first); line <= Math.min(last, lines.length); line++) {
    const isCurrent = file === session.frame.file && line === session.frame.line;
    const mark = session.breakpoints.at({ file, line }).length > 0 ? "B" : " ";
    const margin = `${String(line).padStart(3).padEnd(4)}${mark}${isCurrent ? "->" : ""}`;
    session.say(`${margin}\t${lines[line - 1].trimEnd()}`, isCurrent ? "name" : undefined);
  }
  return lines.length;
}

function range({ frame, listed }: Session, argument: string): [first: number, last: number] {
  const from = (line: number): [number, number] => [line, line + 2 * AROUND];
  const around = (line: number): [number, number] => from(Math.max(1, line - AROUND));
  if (argument === "" && listed !== undefined) return from(listed + 1);
  if (argument === "" || argument === ".") return around(frame.line);
  const complaint = `Error in argument: '${argument}'`;
  const [first, last, extra] = argument.split(",").map((part) => integer(part, complaint));
  if (extra !== undefined) throw new PromptError(complaint);
  return last === undefined ? around(first) : [first, last < first ? first + last : last];
}

/** The commands on source code. */
export const LISTING: Command[] = [{
  names: ["list", "l"],
  usage: "l(ist) [first [, last] | .]",
  help: "List 11 lines around a line, or go on listing. A last below first is a count.",
  takes: "words",
  run(session, argument): void {
    session.lastCommand = "list";
    const [first, last] = range(session, argument);
    const length = print(session, session.frame.file, first, last);
    session.listed = Math.min(last, length);
    if (length < last) session.say("[EOF]");
  },
}, {
  names: ["longlist", "ll"],
  usage: "ll | longlist",
  help: "List the whole of the selected function or module.",
  takes: "nothing",
  async run(session): Promise<void> {
    const found = await session.sources.functionOf(session.frame);
    print(session, session.frame.file, found?.first ?? 1, found?.last ?? Infinity);
  },
}, {
  names: ["source"],
  usage: "source expression",
  help: "List a function or class.",
  takes: "code",
  async run(session, argument): Promise<void> {
    const { file, first, last } = await findDefinition(session, required(argument, "Expression"));
    print(session, file, first, last);
  },
}];
