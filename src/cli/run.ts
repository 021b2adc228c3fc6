/** `xdbg run`: an unmodified program, with automatic locals and crash reports. */
import { statSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { toPath } from "../runtime/paths.ts";
import { type Arguments, type Command, CommandError, UsageError } from "./command.ts";
import { denoStart, type Start } from "./run/deno_entry.ts";
import { logFolders } from "./run/log_folders.ts";
import { endLike, runProgram } from "./run/program.ts";
import { INTERACTIVE_VARIABLE } from "./run/variables.ts";
import {
  type Additions,
  RUNTIME_DETAILS,
  RUNTIME_FLAG,
  runtimeOf,
  scriptCommand,
} from "./runtime_command.ts";

/** The log as the user named it, if there is one. */
function logOf(args: Arguments): string | undefined {
  const log = args.value("log");
  if (log === undefined) return toPath(process.env.XDBG_DEBUG_FILE?.trim() ?? "") || undefined;
  if (log.trim() === "") throw new UsageError("--log needs <file>");
  if (statSync(log, { throwIfNoEntry: false })?.isDirectory()) {
    throw new CommandError(`${log} is a directory`);
  }
  return log;
}

function startOf(args: Arguments, additions: Additions): Start {
  const runtime = runtimeOf(args);
  if (runtime === "deno") return denoStart(args, additions);
  // Bun serves a default export by itself.
  if (runtime === "node" && args.has("serve")) {
    throw new UsageError("Node serves no default export: add --runtime=deno or --runtime=bun");
  }
  return { additions };
}

async function run(args: Arguments): Promise<number> {
  const log = logOf(args);
  const folders = log && logFolders(log);
  const interactive = args.has("interactive");
  const { additions, finish } = startOf(args, {
    preloads: ["locals/register", ...interactive ? ["cli/run/interactive"] : []],
    importsPackages: true,
    denoGrants: { env: "XDBG_*", ...folders && { read: folders, write: folders } },
  });
  const started = Date.now();
  const end = await runProgram(scriptCommand(args, additions), {
    ...log && { XDBG_DEBUG_FILE: resolve(log) },
    ...interactive && { [INTERACTIVE_VARIABLE]: "1" },
  }).finally(finish);
  if (log && end !== 0) (await import("./run/crash_notice.ts")).pointToCrash(log, started);
  return await endLike(end);
}

/** The `run` subcommand. */
export const command: Command = {
  usage: "[options] [runtime flags] <script> [args...]",
  details: "Input, output, signals and the exit code pass through.\n" + RUNTIME_DETAILS,
  flags: {
    runtime: RUNTIME_FLAG,
    log: { value: "<file>", help: "The log. The default is XDBG_DEBUG_FILE, or else stderr." },
    serve: { help: "Use deno serve. Its flags, such as --port and --host, imply this." },
    "no-serve": { help: "On Deno, do not serve a default export that has fetch." },
    interactive: {
      short: "i",
      help: "Open the post-mortem prompt after a crash, or a console after a clean end.",
    },
  },
  runsScript: true,
  run,
};
