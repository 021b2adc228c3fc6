// A real program under an inspector target, with its stops as short strings.
import assert from "node:assert/strict";
import type { ChildProcess } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import type { TimeLimits } from "../../../src/pdb/inspector/engine.ts";
import { inspectorTarget } from "../../../src/pdb/inspector/inspector_target.ts";
import type { Program } from "../../../src/pdb/inspector/program.ts";
import type { End, Motion, Stop } from "../../../src/pdb/target.ts";
import { preloadFlags, project, type RunOptions, RUNTIME, start } from "../../support/programs.ts";
import { News } from "../live_process.ts";

const WAITING = `import inspector from "node:inspector";
import { installAgent } from "@x/debug/src/pdb/inspector/agent.ts";

installAgent();
inspector.open(0, "127.0.0.1");
console.log("inspector " + inspector.url());
inspector.waitForDebugger();`;
const PRELOAD = pathToFileURL(join(project({ "waiting.ts": WAITING }), "waiting.ts")).href;
const PATIENCE_MS = 100_000;
/** Imports one module after another, each named by the debugger. The timer lets a rejection surface. */
const STAGE = `for (;;) {
  debugger;
  await import(globalThis.scene).catch(() => {});
  await new Promise((done) => setTimeout(done));
}`;

export interface Options extends RunOptions {
  files?: Record<string, string>;
  main?: string;
  /** The program opens its own inspector and prints the URL. */
  late?: boolean;
  /** Read at each evaluation. None is met unless a test lowers it. */
  limits?: TimeLimits;
}

/** Limits that no machine is slow enough to meet. */
export function generousLimits(): TimeLimits {
  return { loop: PATIENCE_MS, call: PATIENCE_MS, answer: PATIENCE_MS };
}

function brief(stop: Stop | End) {
  if (stop.reason === "end") return `end ${stop.status}`;
  const { file, line, function: name } = stop.frames.at(-1)!;
  const where = basename(file).startsWith("main.") ? line : `${basename(file)}:${line}`;
  return `${stop.reason} ${where} ${name}${stop.detail ? ` -> ${stop.detail}` : ""}`;
}

function debuggee(source: string, { main = "main.ts", ...options }: Options) {
  const folder = project({ [main]: source, ...options.files });
  const entry = join(folder, main);
  const flags = options.late ? [] : preloadFlags(options.runtime ?? RUNTIME, PRELOAD);
  if ((options.runtime ?? RUNTIME) === "deno" && !options.late) {
    flags.push("--v8-flags=--no-ignition-reo");
  }
  let child: ChildProcess;
  let ended: Promise<number | string | undefined>;
  let args: string[] | undefined;
  let output = "";
  const news = new News();
  let last: Stop;
  let home = folder;
  const handles: number[] = [];
  const kill = async () => void (child.kill("SIGKILL"), await ended);
  const program: Program = {
    entry: options.late ? undefined : entry,
    url: () =>
      new Promise((resolve, reject) => {
        child = start(entry, { ...options, flags, args, env: { BUN_JSC_useTailCalls: "0" } });
        let errors = "";
        child.stderr!.on("data", (data) => errors += data);
        ended = new Promise((done) => child.on("close", (code, signal) => done(code ?? signal!)));
        ended.then(() => reject(new Error(errors)));
        child.stdout!.on("data", (data) => {
          output += String(data).replace(/inspector (\S+)\n/, (_, url) => (resolve(url), ""));
          news.tell();
        });
      }),
    ended: () => ended,
    relaunch: (given) => (args = given, kill()),
    kill: options.late ? undefined : kill,
  };
  const target = inspectorTarget(program, options.limits ?? generousLimits());
  const seen = (stop: Stop | End) => (last = stop as Stop, brief(stop));
  const top = () => (last.frames?.length ?? 1) - 1;
  const go = async (motion: Motion | "continue" | "step" | "next" | "return", frame = top()) =>
    seen(await target.resume(typeof motion === "string" ? { kind: motion } : motion, frame));
  return {
    target,
    kill,
    go,
    seen,
    ended: () => ended,
    output: () => output,
    prints: (pattern: RegExp) =>
      news.until(() => pattern.test(output), () => `${pattern} in:\n${output}`),
    stop: () => last,
    async break(line: number, file = main) {
      const placed = await target.setBreakpoint(join(home, file), line);
      handles.push(placed.handle);
      return placed;
    },
    async clear() {
      for (const handle of handles.splice(0)) await target.removeBreakpoint(handle);
    },
    /** Writes files into a new folder of the program's, to which `break` refers from then on. */
    add(name: string, files: Record<string, string>) {
      home = join(folder, name);
      for (const [file, text] of Object.entries(files)) {
        mkdirSync(dirname(join(home, file)), { recursive: true });
        writeFileSync(join(home, file), text);
      }
    },
    p: (code: string, frame = top()) => target.evaluate(frame, code, "result"),
    locals: async (frame = top()) =>
      (await target.variables(frame)).map((pair) => pair.join("=")).join(" "),
    /** The stops of a motion that is made `count` times. */
    async walk(kind: "step" | "next", count: number) {
      const stops: string[] = [];
      while (stops.length < count) stops.push(await go(kind));
      return stops;
    },
  };
}

export type Debuggee = ReturnType<typeof debuggee>;

/** Runs `source` to its first stop, and hands it to `use`. The program never outlives the call. */
export async function debugging(
  source: string,
  options: Options,
  use: (program: Debuggee, first: string) => Promise<void>,
) {
  const program = debuggee(source, options);
  const watchdog = setTimeout(program.kill, PATIENCE_MS);
  try {
    await use(program, program.seen(await program.target.start()));
  } finally {
    clearTimeout(watchdog);
    await program.kill();
    await program.target.close();
  }
}

/**
 * Like `debugging`, but a test file's programs take turns as modules of one process. Each is run to
 * a breakpoint on `line`, which is then removed. It is for tests that concern neither the start nor
 * the end of a process. Call it at the file's top.
 */
export function stage(options: Options = {}) {
  let program: Debuggee | undefined;
  let count = 0;
  async function close() {
    await program?.kill();
    await program?.target.close();
    program = undefined;
  }
  after(close);
  return async (
    source: string,
    { line, files }: { line: number; files?: Record<string, string> },
    use: (program: Debuggee, first: string) => Promise<void>,
  ) => {
    const watchdog = setTimeout(close, PATIENCE_MS);
    try {
      if (!program) {
        program = debuggee(STAGE, options);
        program.seen(await program.target.start());
      }
      program.add(`scene_${++count}`, { "main.ts": source, ...files });
      await program.p(`globalThis.scene = "./scene_${count}/main.ts"`);
      await program.break(line);
      let first = await program.go("continue");
      // A new process may have stopped before its `debugger` statement.
      if (first === "step 2 <module>") first = await program.go("continue");
      await program.clear();
      await use(program, first);
      await program.clear();
      assert.equal(await program.go("continue"), "step 2 <module>");
    } catch (failure) {
      await close();
      throw failure;
    } finally {
      clearTimeout(watchdog);
    }
  };
}
