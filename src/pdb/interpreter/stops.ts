/** Runs the program to a stop that concerns the user, and tells of it. */
import type { End, Frame, Stop } from "../target.ts";
import { type Breakpoint, label } from "./breakpoints.ts";
import type { Departure } from "./command.ts";
import { showDisplays } from "./commands/values.ts";
import { messageOf } from "./output.ts";
import { runQueue } from "./prompt.ts";
import type { Session } from "./state.ts";

/** A stop, with the breakpoint that caused it if one did. */
export interface Arrival extends Stop {
  cause?: Breakpoint;
}

const HEADINGS: Partial<Record<Stop["reason"], string>> = {
  call: "--Call--",
  return: "--Return--",
  pause: "\nProgram interrupted. (Use 'cont' to resume).",
};

async function causeOf(session: Session, stop: Stop): Promise<Breakpoint | undefined> {
  const hit = await session.breakpoints.hit(stop.breakpoints, stop.frames.length - 1);
  if (!hit) return undefined;
  const { breakpoint, failure } = hit;
  if (failure !== undefined) {
    const where = `the condition of breakpoint ${breakpoint.number}`;
    session.say(`*** Error in ${where}: ${messageOf(failure)}`, "error");
  } else if (breakpoint.temporary) {
    await session.breakpoints.remove(breakpoint);
    session.say(`Deleted ${label(breakpoint)}`);
  }
  return breakpoint;
}

/** Lets the program run, past the breakpoints whose conditions and counts say so. */
export async function travel(
  session: Session,
  go: () => Promise<Stop | End>,
): Promise<Arrival | End> {
  // Ctrl-C may come while a condition is being tested, when the engine has nothing to pause.
  let interrupted = false;
  const release = session.terminal.onInterrupt(() => {
    interrupted = true;
    session.target.interrupt();
  });
  try {
    for (let event = await go();; event = await session.target.skipBreakpoint()) {
      if (event.reason !== "breakpoint") return event;
      const cause = await causeOf(session, event);
      if (cause) return { ...event, cause };
      if (interrupted) return { ...event, reason: "pause" };
    }
  } finally {
    release();
  }
}

async function runCommands(session: Session, lines: string[]): Promise<Departure | undefined> {
  const { queue, lastCommand } = session;
  session.queue = lines.map((text) => ({ text, aliases: [] }));
  const departure = await runQueue(session);
  Object.assign(session, { queue, lastCommand });
  return departure;
}

/** Prints the stack of an uncaught error as pdb does before a post-mortem. */
export function showTraceback(session: Session, frames: Frame[]): void {
  if (frames.length === 0) return;
  session.say("Traceback (most recent call last):");
  for (const { file, line, function: name } of frames) {
    session.say(`  File "${file}", line ${line}, in ${name}`);
    const source = session.sources.lines(file)?.[line - 1]?.trim();
    if (source) session.say(`    ${source}`);
  }
}

/** Prints the tracebacks of an error's causes, the deepest first. */
export function showCauses(session: Session, { causes = [] }: Stop): void {
  for (const { frames, detail } of causes) {
    showTraceback(session, frames);
    session.say(detail, "error");
    session.say("\nThe above exception was the direct cause of the following exception:\n");
  }
}

/** Prints a stop after running its breakpoint's commands, which may already leave it again. */
export async function announce(session: Session, stop: Arrival): Promise<Departure | undefined> {
  session.arrive(stop);
  const heading = HEADINGS[stop.reason];
  if (heading) session.say(heading);
  if (stop.reason === "throw" && stop.detail) session.say(stop.detail, "error");
  const departure = await runCommands(session, stop.cause?.commands ?? []);
  if (!stop.cause?.silent) session.showFrame();
  if (!departure) await showDisplays(session);
  return departure;
}
