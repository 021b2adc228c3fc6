/** The command line that starts a user's script on a runtime, with modules of ours preloaded. */
import { existsSync, realpathSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { ownModule } from "../pdb/attach/own_module.ts";
import { runtime as running } from "../runtime/platform.ts";
import { type Arguments, CommandError, type Flag, UsageError } from "./command.ts";

const RUNTIMES = ["deno", "bun", "node"] as const;

/** A runtime that can run a script. */
export type Runtime = typeof RUNTIMES[number];

/** The `--runtime` flag. */
export const RUNTIME_FLAG: Flag = {
  value: "<name>",
  help: "deno, bun or node. The default is the one running xdbg.",
};

/** The runtime that the arguments ask for. */
export function runtimeOf(args: Arguments): Runtime {
  const name = args.value("runtime") ?? running;
  const runtime = RUNTIMES.find((known) => known === name);
  if (!runtime) throw new UsageError(`--runtime must be deno, bun or node, got ${name}`);
  return runtime;
}

/** The real path of the script that the arguments name. */
export function scriptOf({ positionals: [script] }: Arguments): string {
  if (script === undefined) throw new UsageError("name the script to run");
  const stats = statSync(script, { throwIfNoEntry: false });
  if (!stats) throw new CommandError(`${script} does not exist`);
  if (stats.isDirectory()) throw new CommandError(`${script} is a directory`);
  return realpathSync(script);
}

function binaryOf(runtime: Runtime): string {
  if (runtime === running) return process.execPath;
  const file = process.platform === "win32" ? `${runtime}.exe` : runtime;
  const found = (process.env.PATH ?? "").split(delimiter).filter(Boolean)
    .map((folder) => join(folder, file)).find((path) => existsSync(path));
  if (!found) throw new CommandError(`cannot find ${runtime} on the PATH`);
  return found;
}

/** What to start. */
export interface ScriptOptions {
  runtime: Runtime;
  script: string;
  args: string[];
  /** Our modules, each named by its path under `src/` without an extension. */
  preloads: string[];
  /** The flags for the runtime. */
  flags: string[];
}

/** The binary and its arguments. */
export function scriptCommand({ runtime, script, args, preloads, flags }: ScriptOptions): string[] {
  const urls = preloads.map(ownModule);
  const start = {
    deno: () => ["run", "-A", ...urls.flatMap((url) => ["--preload", url])],
    bun: () => urls.flatMap((url) => ["--preload", fileURLToPath(url)]),
    node: () => [
      ...running === "node" ? process.execArgv : [],
      ...urls.flatMap((url) => ["--import", url]),
    ],
  }[runtime]();
  return [binaryOf(runtime), ...start, ...flags, script, ...args];
}
