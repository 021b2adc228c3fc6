/** Commands that show values. */
import { PromptError } from "../../target.ts";
import type { View } from "../../views.ts";
import { required } from "../argument.ts";
import type { Command } from "../command.ts";
import { interactOn } from "../console.ts";
import { messageOf } from "../output.ts";
import type { Session } from "../state.ts";

function viewing(name: string, view: View, help: string): Command {
  return {
    names: [name],
    usage: `${name} expression`,
    help,
    takes: "code",
    run: async (session, argument) =>
      session.say(await session.evaluate(required(argument, "Expression"), view)),
  };
}

function displayed(session: Session, expression: string): Promise<string> {
  return session.evaluate(expression, "line")
    .catch((failure) => `** raised ${messageOf(failure)} **`);
}

/** Shows each displayed expression whose value has changed. */
export async function showDisplays(session: Session): Promise<void> {
  for (const [expression, old] of session.displays) {
    const value = await displayed(session, expression);
    if (value !== old) session.say(`display ${expression}: ${value}  [old: ${old}]`);
    session.displays.set(expression, value);
  }
}

/** The commands on values. */
export const VALUES: Command[] = [
  viewing("p", "line", "Show a value on one line."),
  viewing("pp", "pretty", "Show a value in full, over several lines if it is long."),
  viewing("whatis", "type", "Show the type of a value."),
  viewing("hexdump", "hexdump", "Show a buffer, typed array or string as a hexdump."),
  {
    names: ["args", "a"],
    usage: "a(rgs)",
    help: "Show the parameters of the selected function, with secrets masked.",
    takes: "nothing",
    async run(session): Promise<void> {
      const found = await session.sources.functionOf(session.frame);
      if (!found && session.frame.function !== "<module>") {
        throw new PromptError(
          "The parameters are unknown without the function's source; try locals",
        );
      }
      const variables = new Map(await session.target.variables(session.selected));
      for (const name of found?.parameters ?? []) {
        session.say(`${name} = ${variables.get(name) ?? "*** unavailable ***"}`);
      }
    },
  },
  {
    names: ["locals"],
    usage: "locals",
    help: "Show the variables of the selected frame, with secrets masked.",
    takes: "nothing",
    async run(session): Promise<void> {
      const variables = await session.target.variables(session.selected);
      if (variables.length === 0 && session.frame.unreadable) {
        throw new PromptError("The variables of this frame cannot be read");
      }
      for (const [name, text] of variables) session.say(`${name} = ${text}`);
    },
  },
  {
    names: ["retval", "rv"],
    usage: "retval",
    help: "Show the value that the function is returning.",
    takes: "nothing",
    run(session): void {
      const { reason, detail, frames } = session.stop;
      if (reason !== "return" || session.selected !== frames.length - 1) {
        throw new PromptError("Not yet returned!");
      }
      if (detail === undefined) throw new PromptError("This runtime does not tell the value");
      session.say(detail);
    },
  },
  {
    names: ["display"],
    usage: "display [expression]",
    help: "Show a value at each stop in this function, if it has changed. Alone, list them.",
    takes: "code",
    async run(session, argument): Promise<void> {
      if (argument === "") {
        session.say("Currently displaying:");
        return session.displays.forEach((value, shown) => session.say(`${shown}: ${value}`));
      }
      const value = await displayed(session, argument);
      session.displays.set(argument, value);
      session.say(`display ${argument}: ${value}`);
    },
  },
  {
    names: ["undisplay"],
    usage: "undisplay [expression]",
    help: "Stop displaying an expression in this function, or all of them.",
    takes: "code",
    run({ displays }, argument): void {
      if (argument === "") displays.clear();
      else if (!displays.delete(argument)) throw new PromptError(`not displaying ${argument}`);
    },
  },
  {
    names: ["interact"],
    usage: "interact",
    help: "Open a console in the selected frame. Ctrl-D or .exit comes back.",
    takes: "nothing",
    run(session): Promise<void> {
      session.say("*interactive*");
      return interactOn(session.target, session.terminal, session.selected);
    },
  },
];
