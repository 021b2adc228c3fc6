/** `xdbg pdb`: debugs a script from its first line. */
import { scriptProgram } from "../pdb/attach/script_program.ts";
import type { Arguments, Command } from "./command.ts";
import { RUNTIME_FLAG, runtimeOf, scriptCommand, scriptOf } from "./runtime_command.ts";

const QUIET = {
  deno: ["-q", "--inspect=127.0.0.1:0"],
  bun: [],
  node: ["--inspect-publish-uid=http"],
};

async function run(args: Arguments): Promise<number> {
  const [runtime, script] = [runtimeOf(args), scriptOf(args)];
  const program = scriptProgram(script, args.positionals.slice(1), (scriptArgs) =>
    scriptCommand({
      runtime,
      script,
      args: scriptArgs,
      preloads: ["pdb/attach/script_preload"],
      flags: [...QUIET[runtime], ...args.foreign],
    }));
  try {
    const [{ inspectorTarget }, { debug }, { stdioTerminal }] = await Promise.all([
      import("../pdb/inspector/inspector_target.ts"),
      import("../pdb/interpreter/session.ts"),
      import("../pdb/stdio_terminal.ts"),
    ]);
    const options = { commands: args.values("command"), rcFiles: args.values("rc"), script };
    return await debug(inspectorTarget(program), stdioTerminal(), options);
  } finally {
    await program.kill?.();
  }
}

/** The `pdb` subcommand. */
export const command: Command = {
  usage: "[options] [runtime flags] <script> [args...]",
  flags: {
    runtime: RUNTIME_FLAG,
    command: { short: "c", value: "<command>", multiple: true, help: "Run a command first." },
    rc: { value: "<file>", multiple: true, help: "Run the commands in a file first." },
  },
  runsScript: true,
  run,
};
