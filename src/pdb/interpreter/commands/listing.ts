/** Commands that show source code. */
import { COLOUR } from "../../../records/presentation.ts";
import { PromptError } from "../../target.ts";
import { integer, required } from "../argument.ts";
import type { Command } from "../command.ts";
import { findDefinition } from "../locations.ts";
import { saySource } from "../output.ts";
import type { Session } from "../state.ts";

const AROUND = 5;
const STICKY_LINES = 21;

/** The sessions in sticky mode, and the place that each listed last. */
const sticky = new WeakMap<Session, { stop?: object; selected?: number }>();

/** Prints the lines of a range that exist, and returns how many the file has. */
function print(session: Session, file: string, first: number, last: number): number {
  const lines = session.sources.lines(file);
  if (!lines) throw new PromptError(`Could not get source code of ${file}`);
  for (let line = Math.max(1, first); line <= Math.min(last, lines.length); line++) {
    const isCurrent = file === session.frame.file && line === session.frame.line;
    const mark = session.breakpoints.at({ file, line }).length > 0 ? "B" : " ";
    const margin = `${String(line).padStart(3).padEnd(4)}${mark}${isCurrent ? "->" : ""}`;
    const shown = isCurrent && session.terminal.colour ? COLOUR.name(margin) : margin;
    saySource(session.terminal, `${shown}\t`, lines, line);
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

/** In sticky mode, lists the selected function if the stop or the frame is a new one. */
export async function showSticky(session: Session): Promise<void> {
  const { stop, selected, frame, sources } = session;
  const last = sticky.get(session);
  if (!last || (last.stop === stop && last.selected === selected)) return;
  sticky.set(session, { stop, selected });
  const found = await sources.functionOf(frame);
  const end = found?.last ?? sources.lines(frame.file)?.length ?? 0;
  const centred = Math.min(frame.line - (STICKY_LINES >> 1), end - STICKY_LINES + 1);
  const first = Math.max(found?.first ?? 1, centred);
  print(session, frame.file, first, Math.min(end, first + STICKY_LINES - 1));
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
  names: ["sticky"],
  usage: "sticky",
  help: "Turn on or off listing the selected function at every stop and change of frame.",
  takes: "nothing",
  run(session): void {
    if (sticky.delete(session)) session.say("Sticky mode is off");
    else sticky.set(session, {});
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
