/** `xdbg pdb`: debugs a script from its first line. */
import { scriptProgram } from "../pdb/attach/script_program.ts";
import { EXACT_VARIABLES, URL_FILE_VARIABLE } from "../pdb/attach/variables.ts";
import { DENO_WITH_INSPECTOR } from "../runtime/versions.ts";
import { type Arguments, type Command, CommandError, UsageError } from "./command.ts";
import { denoOlderThan } from "./runtime_abilities.ts";
import {
  binaryOf,
  RUNTIME_DETAILS,
  RUNTIME_FLAG,
  runtimeOf,
  scriptCommand,
  scriptOf,
} from "./runtime_command.ts";
import { START_UP_FLAGS, startUpOptions, TUI_FLAG, wantsFullScreen } from "./start_up_flags.ts";

async function run(args: Arguments): Promise<number> {
  const inspect = args.foreign.find((flag) => /^--inspect(?:-brk|-wait)?(?:=|$)/.test(flag));
  if (inspect) {
    throw new UsageError(`leave out ${inspect}: the debugger opens the inspector itself`);
  }
  const script = scriptOf(args);
  const old = runtimeOf(args) === "deno" && denoOlderThan(DENO_WITH_INSPECTOR, binaryOf("deno"));
  if (old) throw new CommandError(`needs Deno ${DENO_WITH_INSPECTOR} or newer, and this is ${old}`);
  const options = { ...startUpOptions(args), script: true };
  const tui = wantsFullScreen(args) ? await import("../pdb/tui/screen_terminal.ts") : undefined;
  const program = scriptProgram(
    script,
    args.positionals.slice(1),
    (scriptArgs, urlFile) =>
      scriptCommand(args, {
        scriptArgs,
        preloads: ["pdb/attach/script_preload"],
        // Deno has no other way to hide its banners, or to let an assignment reach every variable.
        denoFlags: [
          "-q",
          ...args.foreign.some((flag) => flag.startsWith("--v8-flags")) ? [] : [EXACT_VARIABLES],
        ],
        denoGrants: { sys: "", net: "127.0.0.1", env: URL_FILE_VARIABLE, write: urlFile },
      }),
    tui && ((text): void => screen!.programWrote(text)),
  );
  // Only now: a refusal to start the script would be lost on the screen, which would then wait.
  const screen = tui && new tui.ScreenTerminal();
  try {
    const { debugProgram } = await import("../pdb/attach/debug_program.ts");
    return await debugProgram(program, options, { screen });
  } finally {
    await program.kill?.();
  }
}

/** The `pdb` subcommand. */
export const command: Command = {
  usage: "[options] [runtime flags] <script> [args...]",
  details: "Commands come from the terminal, or from stdin when that is a pipe.\n" +
    RUNTIME_DETAILS,
  flags: { runtime: RUNTIME_FLAG, tui: TUI_FLAG, ...START_UP_FLAGS },
  runsScript: true,
  run,
};
