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
}];
