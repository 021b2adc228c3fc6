/** `xdbg attach`: debugs a program that called `listen()`. */
import { remoteProgram } from "../pdb/attach/remote_program.ts";
import { type Arguments, type Command, CommandError, UsageError } from "./command.ts";
import { START_UP_FLAGS, startUpOptions } from "./start_up_flags.ts";

function portOf({ positionals }: Arguments): number {
  if (positionals.length !== 1) throw new UsageError("name the one port that the program printed");
  const [text] = positionals;
  const port = Number(/^(?:(?:127\.0\.0\.1|localhost):)?(\d+)$/.exec(text)?.[1]);
  if (port >= 1 && port <= 65535) return port;
  const advice = text.includes(":") ? ". Reach another machine through an SSH tunnel" : "";
  throw new UsageError(`expected a port from 1 to 65535, got ${text}${advice}`);
}

async function run(args: Arguments): Promise<number> {
  const options = startUpOptions(args);
  const program = await remoteProgram(portOf(args));
  if (typeof program === "string") throw new CommandError(program);
  const { debugProgram } = await import("../pdb/attach/debug_program.ts");
  return await debugProgram(program, options);
}

/** The `attach` subcommand. */
export const command: Command = {
  usage: "[options] <port>",
  details:
    "The program stops at the next line of its own that it runs, and goes on when you quit.\n" +
    "Only 127.0.0.1 is tried. For another machine: ssh -L 5678:127.0.0.1:5678 <host>",
  flags: START_UP_FLAGS,
  run,
};
