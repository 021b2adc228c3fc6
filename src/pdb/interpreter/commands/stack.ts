/** Commands that show the stack and move along it. */
import { PromptError } from "../../target.ts";
import { integer } from "../argument.ts";
import type { Command } from "../command.ts";
import type { Session } from "../state.ts";

function move(session: Session, argument: string, direction: 1 | -1): void {
  const count = integer(argument || "1", `Invalid frame count (${argument})`);
  const room = direction < 0 ? session.selected : session.stop.frames.length - 1 - session.selected;
  if (room === 0) throw new PromptError(direction < 0 ? "Oldest frame" : "Newest frame");
  session.select(session.selected + direction * (count < 0 ? room : Math.min(count, room)));
  session.showFrame();
}

function exceptions(session: Session, argument: string): void {
  const { exceptions } = session;
  if (exceptions.length === 0) {
    throw new PromptError("Did not find chained exceptions: they are listed in a post-mortem");
  }
  if (argument === "") {
    return exceptions.forEach(({ detail, frames }, index) => {
      const number = (frames.length > 0 ? String(index) : "-").padStart(3);
      session.say(`${index === session.exception ? ">" : " "} ${number} ${detail.split("\n")[0]}`);
    });
  }
  const index = integer(argument, "Argument must be an integer");
  const chosen = exceptions[index];
  if (!chosen) throw new PromptError("No exception with that number");
  if (chosen.frames.length === 0) {
    throw new PromptError("This exception has no traceback, so it cannot be selected");
  }
  session.target.selectException?.(index);
  session.exception = index;
  session.stop = { ...session.stop, ...chosen };
  session.select(chosen.frames.length - 1);
  session.showFrame();
}

/** The commands on frames. */
export const STACK: Command[] = [{
  names: ["where", "w", "bt"],
  usage: "w(here)",
  help: "Show the stack, newest frame last, with the selected one marked.",
  takes: "nothing",
  run: (session) => session.stop.frames.forEach((_, index) => session.showFrame(index)),
}, {
  names: ["up", "u"],
  usage: "u(p) [count]",
  help: "Select an older frame. A negative count selects the oldest.",
  takes: "words",
  run: (session, argument) => move(session, argument, -1),
}, {
  names: ["down", "d"],
  usage: "d(own) [count]",
  help: "Select a newer frame. A negative count selects the newest.",
  takes: "words",
  run: (session, argument) => move(session, argument, 1),
}, {
  names: ["exceptions"],
  usage: "exceptions [number]",
  help: "In a post-mortem, list the error and its causes, or select the frames of one.",
  takes: "words",
  run: exceptions,
}];
