/** Commands that let the program run, or leave it. */
import { PromptError } from "../../target.ts";
import { integer } from "../argument.ts";
import type { Command, Departure } from "../command.ts";
import { shellWords } from "../command_line.ts";

/** The commands that leave the prompt, and `jump`, which would. */
export const RUNNING: Command[] = [{
  names: ["step", "s"],
  usage: "s(tep)",
  help: "Run to the next line, going into a function that this one calls.",
  takes: "nothing",
  leaves: true,
  run: () => ({ kind: "step" }),
}, {
  names: ["next", "n"],
  usage: "n(ext)",
  help: "Run to the next line of the selected function, or until it returns.",
  takes: "nothing",
  leaves: true,
  run: () => ({ kind: "next" }),
}, {
  names: ["until", "unt"],
  usage: "unt(il) [line]",
  help: "Run until this line or a later one is reached. Without a line, leave a loop.",
  takes: "words",
  leaves: true,
  run({ frame }, argument): Departure {
    const line = argument ? integer(argument, `Error in argument: '${argument}'`) : frame.line + 1;
    if (line > frame.line) return { kind: "until", line };
    throw new PromptError('"until" line number is smaller than current line number');
  },
}, {
  names: ["return", "r"],
  usage: "r(eturn)",
  help: "Run until the selected function returns, and show the value.",
  takes: "nothing",
  leaves: true,
  run: () => ({ kind: "return" }),
}, {
  names: ["continue", "c", "cont"],
  usage: "c(ont(inue))",
  help: "Run until a breakpoint.",
  takes: "nothing",
  leaves: true,
  run: () => ({ kind: "continue" }),
}, {
  names: ["jump", "j"],
  usage: "j(ump) line",
  help: "Not available: JavaScript engines cannot set the next line to run.",
  takes: "words",
  run(): never {
    throw new PromptError("Jump failed: JavaScript engines cannot set the next line to run");
  },
}, {
  names: ["run", "restart"],
  usage: "run [argument...]",
  help: "Start the program again, with new arguments if given. Breakpoints are kept.",
  takes: "words",
  leaves: true,
  run: (_, argument) => ({ kind: "restart", args: argument ? shellWords(argument) : undefined }),
}, {
  names: ["quit", "q", "exit"],
  usage: "q(uit)",
  help: "Leave the debugger. A program that it started is ended; any other goes on.",
  takes: "nothing",
  leaves: true,
  run: () => ({ kind: "quit" }),
}];
