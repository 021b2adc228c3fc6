/** `xdbg run`: an unmodified program, with automatic locals and crash reports. */
import { statSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { consoleStream } from "../runtime/console_streams.ts";
import { toPath } from "../runtime/paths.ts";
import { type Arguments, type Command, CommandError, UsageError } from "./command.ts";
import { denoStart, type Start } from "./run/deno_entry.ts";
import { logFolders } from "./run/log_folders.ts";
import { type End, endLike, runProgram } from "./run/program.ts";
import { INTERACTIVE_VARIABLE } from "./run/variables.ts";
import {
  type Additions,
  RUNTIME_DETAILS,
  RUNTIME_FLAG,
  runtimeOf,
  scriptCommand,
  scriptOf,
} from "./runtime_command.ts";
import type { WebDebugger } from "./web/web_debugger.ts";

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

async function webDebuggerOf(args: Arguments): Promise<WebDebugger | undefined> {
  if (!args.has("web")) return undefined;
  const { startWebDebugger } = await import("./web/web_debugger.ts");
  return await startWebDebugger(scriptOf(args), runtimeOf(args));
}

async function runScript(args: Arguments, log?: string, web?: WebDebugger): Promise<End> {
  const folders = log && logFolders(log);
  const interactive = args.has("interactive");
  const { additions, finish } = startOf(args, {
    preloads: [
      "locals/register",
      ...interactive ? ["cli/run/interactive"] : [],
      ...web ? [web.preload] : [],
      ...args.has("trace-imports") ? ["cli/run/trace_imports"] : [],
    ],
    importsPackages: true,
    denoGrants: {
      env: "XDBG_*",
      ...folders && { read: folders, write: folders },
      ...web && { net: web.link },
    },
  });
  const commandLine = scriptCommand(args, additions);
  if (web) consoleStream("stderr").write(`xdbg: the web debugger is at ${web.address}\n`);
  return await runProgram(commandLine, {
    ...log && { XDBG_DEBUG_FILE: resolve(log) },
    ...interactive && { [INTERACTIVE_VARIABLE]: "1" },
    ...web?.variables,
  }).finally(finish);
}

async function run(args: Arguments): Promise<number> {
  const log = logOf(args);
  const web = await webDebuggerOf(args);
  const started = Date.now();
  const end = await runScript(args, log, web).finally(() => web?.close());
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
    web: { help: "Serve the report page live, with a console in each frame of recent errors." },
    "trace-imports": { help: "Show each module on stderr as it loads." },
    interactive: {
      short: "i",
      help: "Open the post-mortem prompt after a crash, or a console after a clean end.",
    },
  },
  runsScript: true,
  run,
};
