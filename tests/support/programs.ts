// Real folders and real child processes for tests.
import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { withBinaries } from "../../scripts/binaries.mjs";
import { CACHES, compileAhead } from "./compiled_files.mjs";

export type Runtime = "deno" | "bun" | "node";

/** The runtime that is running the suite. */
export const RUNTIME: Runtime = "Deno" in globalThis
  ? "deno"
  : "Bun" in globalThis
  ? "bun"
  : "node";

/** The runtimes that scripts/test.mjs runs together, or else this one alone. */
export const RUNTIMES = (process.env.TEST_RUNTIMES?.split(",") ?? [RUNTIME]) as Runtime[];

/** Whether this is the one of `RUNTIMES` that has the tests of `testOnce`. */
export const HAS_ONCE = RUNTIME === RUNTIMES.at(-1);

/**
 * A test that is the same whichever runtime runs it, as one that names the runtimes of its programs.
 */
export function testOnce(name: string, body: () => void | Promise<void>) {
  if (HAS_ONCE) test(name, body);
}

/** The checkout. */
export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

/** The library that programs load: the compiled copy of scripts/test.mjs, or else the checkout. */
export const LIBRARY = process.env.TEST_LIBRARY || ROOT;

const ENTRIES = JSON.parse(readFileSync(join(ROOT, "deno.json"), "utf8")).exports;
// A URL, since Node takes the drive letter of a path for a scheme.
const NODE_LOADER = new URL("node_typescript.mjs", import.meta.url).href;
let scratch: string | undefined;

/** A new empty folder, removed when the suite ends. */
export function tempDir() {
  if (!scratch) {
    const folder = scratch = realpathSync(mkdtempSync(join(tmpdir(), "xdbg-test-")));
    const remove = () => rmSync(folder, { recursive: true, force: true });
    if (RUNTIME === "deno") globalThis.addEventListener("unload", remove);
    else process.on("exit", remove);
  }
  return mkdtempSync(join(scratch, "t"));
}

/** The file URL of `@x/debug`, `@x/debug/<entry>` or `@x/debug/src/<file>`. */
export function entryUrl(specifier: string, library = LIBRARY) {
  const subpath = "." + specifier.slice("@x/debug".length);
  return pathToFileURL(join(library, ENTRIES[subpath] ?? subpath)).href;
}

/** Writes a project whose `"@x/debug…"` imports lead to `library`, and returns its folder. */
export function project(files: Record<string, string>, library = LIBRARY) {
  const folder = tempDir();
  for (const [name, text] of Object.entries({ "package.json": '{"type":"module"}', ...files })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const linked = text.replace(
      /"(@x\/debug(?:\/[^"]*)?)"/g,
      (_, entry) => `"${entryUrl(entry, library)}"`,
    );
    writeFileSync(join(folder, name), linked);
    if (RUNTIME === "node") compileAhead(name, linked);
  }
  return folder;
}

export interface RunOptions {
  runtime?: Runtime;
  cwd?: string;
  args?: string[];
  env?: Record<string, string>;
  /** More flags for the runtime. */
  flags?: string[];
  /** Deno's permission flags; all permissions unless given. */
  permissions?: string[];
  input?: string;
  /** Starts with `@x/debug/register`. */
  preload?: boolean;
  /** `ROOT`, for a test that is about the library's own files. */
  library?: string;
}

/** The flags that preload a module, which is `@x/debug/register` unless given. */
export function preloadFlags(runtime: Runtime = RUNTIME, url = entryUrl("@x/debug/register")) {
  return runtime === "node" ? ["--import", url] : ["--preload", fileURLToPath(url)];
}

/** The command that runs a TypeScript or JavaScript file. */
export function command(script: string, options: RunOptions = {}) {
  const { runtime = RUNTIME, flags = [], args = [], permissions = ["-A"] } = options;
  const base = {
    deno: ["run", "--config", join(ROOT, "deno.json"), ...permissions],
    bun: ["--no-install"],
    node: ["--enable-source-maps", "--expose-internals", "--import", NODE_LOADER],
  }[runtime];
  const preload = options.preload
    ? preloadFlags(runtime, entryUrl("@x/debug/register", options.library))
    : [];
  return [runtime, ...base, ...preload, ...flags, script, ...args];
}

/** The environment of a child: the pinned runtimes on the path, no colour, no inherited settings. */
export function childEnv(extra: Record<string, string> = {}) {
  const inherited = Object.entries(process.env)
    .filter(([name]) => !/^(XDBG_|NODE_TEST|FORCE_COLOR)/.test(name));
  // The preload's cache stays out of the user's home folder.
  const XDBG_CACHE_DIR = join(CACHES, "xdbg");
  return {
    ...withBinaries(Object.fromEntries(inherited)),
    NO_COLOR: "1",
    XDBG_CACHE_DIR,
    ...extra,
  };
}

function envFor({ env, library }: RunOptions) {
  return childEnv({ ...library === ROOT && { TEST_LIBRARY: "" }, ...env });
}

/** Runs a file to its end. */
export function run(script: string, options: RunOptions = {}) {
  const [program, ...args] = command(script, options);
  const { status, signal, stdout, stderr } = spawnSync(program, args, {
    cwd: options.cwd ?? dirname(script),
    env: envFor(options),
    input: options.input ?? "",
    encoding: "utf8",
    timeout: 100_000,
    maxBuffer: 1 << 28,
  });
  return { code: status, signal, stdout, stderr };
}

/** Starts a file and returns the child process. */
export function start(script: string, options: RunOptions = {}) {
  const [program, ...args] = command(script, options);
  return spawn(program, args, { cwd: options.cwd ?? dirname(script), env: envFor(options) });
}

/** Runs `source` as `main.ts` of a new project. */
export function runSource(source: string, options: RunOptions = {}) {
  const folder = project({ "main.ts": source }, options.library);
  return { folder, ...run(join(folder, "main.ts"), options) };
}
