/** The command line that starts a user's script on a runtime, with modules of ours preloaded. */
import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, delimiter, dirname, join, sep } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { IS_SOURCE, moduleArgument, nodeLoaderFlags, ownModule } from "../pdb/attach/own_module.ts";
import { runtime as running } from "../runtime/platform.ts";
import { type Arguments, CommandError, type Flag, UsageError } from "./command.ts";
import { checkNodeRuns } from "./runtime_abilities.ts";

/** A runtime that can run a script. */
export type Runtime = "deno" | "bun" | "node";

/** What a subcommand adds to the user's command line. */
export interface Additions {
  /** Our modules, each named by its path under `src/` without an extension, or `file:` URLs. */
  preloads: string[];
  /** Whether the preloads import npm packages, which Deno may need help to find. */
  importsPackages?: boolean;
  /** The script's arguments, if not those on the command line. */
  scriptArgs?: string[];
  /** A module to start in the script's place. */
  entry?: string;
  /** Whether the command is `deno serve`, and not `deno run`. */
  serves?: boolean;
  denoFlags?: string[];
  /** What to allow beyond the user's own flags, as `{ net: "127.0.0.1" }`. `""` is all of a kind. */
  denoGrants?: Grants;
}

type Grants = Record<string, string | string[]>;

/** The `--runtime` flag. */
export const RUNTIME_FLAG: Flag = {
  value: "<name>",
  help: "deno, bun or node. The default is the one running xdbg.",
};

/** What `--help` says of the runtime's flags. */
export const RUNTIME_DETAILS: string =
  "Other flags before the script go to the runtime; write their values as --flag=value.\n" +
  "On Deno the script has all permissions (-A), as on Bun and Node, unless you give a\n" +
  "permission flag. Then it has yours, and the few that xdbg needs.";

const SHORT_PERMISSIONS: Record<string, string> = {
  A: "all",
  E: "env",
  I: "import",
  N: "net",
  P: "set",
  R: "read",
  S: "sys",
  W: "write",
};

/** The permissions that a flag names, as `net` for all of it and `net=` for a list. */
function permissionsIn(flag: string): string[] {
  const [, long, letters = "", list = ""] =
    /^(?:--(?:allow-|permission-(?=set))(\w+)|-([A-Za-z]+))(=)?/.exec(flag) ?? [];
  if (long) return long === "scripts" ? [] : [long + list];
  return [...letters].map((letter, at) =>
    SHORT_PERMISSIONS[letter] && SHORT_PERMISSIONS[letter] + (at === letters.length - 1 ? list : "")
  ).filter(Boolean);
}

/** The user's flags with ours. In Deno a list narrows the same permission given whole. */
function withPermissions(flags: string[], grants: Grants): string[] {
  const given = flags.flatMap(permissionsIn);
  if (given.includes("all")) return flags;
  if (given.length === 0 && !flags.some((flag) => flag.startsWith("--deny-"))) {
    return ["-A", ...flags];
  }
  const added = Object.entries(grants).filter(([kind]) => !given.includes(kind))
    .map(([kind, list]) => [kind, [list].flat().map((item) => item.replaceAll(",", ",,")).join()])
    .map(([kind, list]) => `--allow-${kind}${list && `=${list}`}`);
  const narrows = (flag: string): boolean =>
    permissionsIn(flag).some((kind) => kind.endsWith("=") && grants[kind.slice(0, -1)] === "");
  return [...added, ...flags.filter((flag) => !narrows(flag))];
}

/** The nearest file with one of these names, in a folder or above it. */
export function findAbove(folder: string, ...names: string[]): string | undefined {
  const parent = dirname(folder);
  return names.map((name) => join(folder, name)).find((path) => existsSync(path)) ??
    (parent === folder ? undefined : findAbove(parent, ...names));
}

/** Without a `package.json`, Deno does not look in the `node_modules` beside a local copy of ours. */
function denoResolution(script: string, flags: string[]): string[] {
  const isSettled = !import.meta.url.startsWith("file:") ||
    flags.some((flag) => flag.startsWith("--node-modules-dir")) ||
    findAbove(dirname(script), "package.json");
  return isSettled ? [] : ["--node-modules-dir=manual"];
}

/**
 * The URL of a preload for a runtime. Bun and Node load only files, and Node 20 no TypeScript unless
 * a loader came with this process.
 */
export function moduleUrl(name: string, runtime: Runtime): string {
  if (name.startsWith("file:")) return name;
  const url = ownModule(name);
  if (runtime === "deno") return url;
  if (!url.startsWith("file:")) {
    throw new CommandError(`to run ${runtime}, install @x/debug from npm and use its xdbg`);
  }
  if (runtime !== "node" || running === "node" || !IS_SOURCE) return url;
  const built = new URL(`../../dist/src/${name}.js`, import.meta.url).href;
  if (existsSync(fileURLToPath(built))) return built;
  throw new CommandError("node needs this library compiled: run npm run build in its folder");
}

/** For each runtime, all the flags before the script, given the user's own. */
const FLAGS: Record<Runtime, (additions: Additions, script: string, flags: string[]) => string[]> =
  {
    deno: (
      { preloads, importsPackages, serves, denoFlags = [], denoGrants = {} },
      script,
      flags,
    ) => [
      serves ? "serve" : "run",
      ...denoFlags.filter((flag) =>
        flag !== "-q" || !flags.some((own) => /^-(q|-quiet)$/.test(own))
      ),
      ...importsPackages ? denoResolution(script, flags) : [],
      ...preloads.flatMap((name) => ["--preload", moduleArgument(moduleUrl(name, "deno"))]),
      ...withPermissions(flags, denoGrants),
    ],
    bun: (
      { preloads },
      _script,
      flags,
    ) => [
      ...preloads.flatMap((name) => ["--preload", fileURLToPath(moduleUrl(name, "bun"))]),
      ...flags,
    ],
    node: ({ preloads }, _script, flags) => [
      ...running === "node" ? nodeLoaderFlags() : [],
      ...preloads.flatMap((name) => ["--import", moduleUrl(name, "node")]),
      ...flags,
    ],
  };

/** The runtime that the arguments ask for. */
export function runtimeOf(args: Arguments): Runtime {
  const name = args.value("runtime") ?? running;
  if (Object.hasOwn(FLAGS, name)) return name as Runtime;
  throw new UsageError(`--runtime must be deno, bun or node, got ${name}`);
}

/** The real path of the script that the arguments name. */
export function scriptOf({ positionals: [script] }: Arguments): string {
  if (script === undefined) throw new UsageError("name the script to run");
  const stats = statSync(script, { throwIfNoEntry: false });
  if (!stats) throw new CommandError(`${script} does not exist`);
  if (stats.isDirectory()) throw new CommandError(`${script} is a directory`);
  return realpathSync(script);
}

/** The path of a runtime's binary. */
export function binaryOf(runtime: Runtime): string {
  if (runtime === running) return process.execPath;
  const file = process.platform === "win32" ? `${runtime}.exe` : runtime;
  const found = (process.env.PATH ?? "").split(delimiter).filter(Boolean)
    .map((folder) => join(folder, file)).find((path) => existsSync(path));
  if (found) return found;
  throw new CommandError(`cannot find ${runtime} on the PATH: install it, or change --runtime`);
}

/** The binary and its arguments, from a subcommand's `--runtime`, foreign flags and positionals. */
export function scriptCommand(args: Arguments, additions: Additions): string[] {
  const [runtime, script] = [runtimeOf(args), scriptOf(args)];
  const binary = binaryOf(runtime);
  const { entry = script, serves } = additions;
  if (runtime === "node") {
    checkNodeRuns(binary, script, [
      ...running === "node" ? nodeLoaderFlags() : [],
      ...args.foreign,
    ]);
  }
  return [
    // Given its own path as it is, an older Deno's `spawn` takes `serve` for the name of a script.
    serves ? [dirname(binary), ".", basename(binary)].join(sep) : binary,
    ...FLAGS[runtime](additions, entry, args.foreign),
    entry,
    ...additions.scriptArgs ?? args.positionals.slice(1),
  ];
}
