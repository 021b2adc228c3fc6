/** Commands that set and manage breakpoints. */
import { counted } from "../../../records/presentation.ts";
import { PromptError } from "../../target.ts";
import { firstWord, integer, required } from "../argument.ts";
import { type Breakpoint, label } from "../breakpoints.ts";
import type { Command } from "../command.ts";
import { breakPlace, fileAndLine } from "../locations.ts";
import type { Session } from "../state.ts";

function row(breakpoint: Breakpoint): string {
  const { number, temporary, handle, file, line, condition, ignore, hits } = breakpoint;
  const state = `${temporary ? "del " : "keep"} ${handle === undefined ? "no " : "yes"}`;
  return [
    `${String(number).padEnd(3)} breakpoint   ${state}   at ${file}:${line}`,
    condition && `stop only if ${condition}`,
    ignore && `ignore next ${ignore} hits`,
    hits && `breakpoint already hit ${counted(hits, "time")}`,
  ].filter(Boolean).join("\n\t");
}

/** A condition that does not parse is refused now, rather than at every hit. */
async function checkedCondition(text: string): Promise<string | undefined> {
  if (text === "") return undefined;
  (await import("../../prompt_code.ts")).promptCode(text);
  return text;
}

async function setBreak(session: Session, argument: string, temporary: boolean): Promise<void> {
  const { breakpoints } = session;
  if (argument === "") {
    if (breakpoints.all.length > 0) session.say("Num Type         Disp Enb   Where");
    return breakpoints.all.forEach((breakpoint) => session.say(row(breakpoint)));
  }
  const [where] = argument.split(",", 1);
  const place = await breakPlace(session, where.trim());
  const condition = await checkedCondition(argument.slice(where.length + 1).trim());
  const { number, file, line } = await breakpoints.add(place, temporary, condition);
  session.say(`Breakpoint ${number} at ${file}:${line}`);
}

async function change(
  session: Session,
  numbers: string,
  action: "enable" | "disable" | "remove",
): Promise<void> {
  const done = { enable: "Enabled", disable: "Disabled", remove: "Deleted" }[action];
  for (const number of numbers.split(/\s+/)) {
    await session.guarded(async () => {
      const breakpoint = session.breakpoints.numbered(number);
      await session.breakpoints[action](breakpoint);
      session.say(`${done} ${label(breakpoint)}`);
    });
  }
}

async function clear(session: Session, argument: string): Promise<void> {
  let chosen = session.breakpoints.all;
  if (argument.includes(":")) {
    const place = await fileAndLine(session, argument);
    chosen = session.breakpoints.at(place);
    if (chosen.length === 0) {
      throw new PromptError(`There is no breakpoint at ${place.file}:${place.line}`);
    }
  } else if (argument !== "") return change(session, argument, "remove");
  else if (!/^\s*y(?:es)?\s*$/i.test(await session.read("Clear all breaks? ") ?? "")) return;
  for (const { number } of chosen) await change(session, String(number), "remove");
}

/** The commands on breakpoints, apart from `commands`. */
export const BREAKING: Command[] = [{
  names: ["break", "b"],
  usage: "b(reak) [([file:]line | function) [, condition]]",
  help: "Set a breakpoint. Without an argument, list them all with their hit counts.",
  takes: "words",
  run: (session, argument) => setBreak(session, argument, false),
}, {
  names: ["tbreak"],
  usage: "tbreak [([file:]line | function) [, condition]]",
  help: "Set a breakpoint that is removed when it first stops the program.",
  takes: "words",
  run: (session, argument) => setBreak(session, argument, true),
}, {
  names: ["clear", "cl"],
  usage: "cl(ear) [file:line | number...]",
  help: "Remove breakpoints. Without an argument, ask and then remove them all.",
  takes: "words",
  run: clear,
}, {
  names: ["disable"],
  usage: "disable number...",
  help: "Keep breakpoints, but do not stop at them.",
  takes: "words",
  run: (session, argument) => change(session, argument, "disable"),
}, {
  names: ["enable"],
  usage: "enable number...",
  help: "Stop at disabled breakpoints again.",
  takes: "words",
  run: (session, argument) => change(session, argument, "enable"),
}, {
  names: ["ignore"],
  usage: "ignore number [count]",
  help: "Pass a breakpoint this many times before stopping at it.",
  takes: "words",
  run(session, argument): void {
    const [number, text] = firstWord(argument);
    const breakpoint = session.breakpoints.numbered(number);
    const count = breakpoint.ignore = Math.max(0, integer(text || "0", `Invalid count (${text})`));
    session.say(
      count > 0
        ? `Will ignore next ${counted(count, "crossing")} of breakpoint ${breakpoint.number}.`
        : `Will stop next time breakpoint ${breakpoint.number} is reached.`,
    );
  },
}, {
  names: ["condition"],
  usage: "condition number [condition]",
  help: "Stop at a breakpoint only if the condition is truthy. Without one, always stop.",
  takes: "words",
  async run(session, argument): Promise<void> {
    const [number, text] = firstWord(required(argument, "Breakpoint number"));
    const breakpoint = session.breakpoints.numbered(number);
    breakpoint.condition = await checkedCondition(text);
    session.say(
      text
        ? `New condition set for breakpoint ${breakpoint.number}.`
        : `Breakpoint ${breakpoint.number} is now unconditional.`,
    );
  },
}];
