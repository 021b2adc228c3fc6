// A real program under an inspector target, with its stops as short strings.
import type { ChildProcess } from "node:child_process";
import { basename, join } from "node:path";
import { inspectorTarget } from "../../../src/pdb/inspector/inspector_target.ts";
import type { Program } from "../../../src/pdb/inspector/program.ts";
import type { End, Motion, Stop } from "../../../src/pdb/target.ts";
import { preloadFlags, project, type RunOptions, RUNTIME, start } from "../../support/programs.ts";

const PRELOAD = new URL("./waiting_preload.ts", import.meta.url).href;

export interface Options extends RunOptions {
  files?: Record<string, string>;
  main?: string;
  /** The program opens its own inspector and prints the URL. */
  late?: boolean;
  pauseOnStart?: boolean;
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
  let last: Stop;
  const kill = async () => void (child.kill("SIGKILL"), await ended);
  const program: Program = {
    entry: options.late ? undefined : entry,
    pauseOnStart: options.pauseOnStart,
    url: () =>
      new Promise((resolve, reject) => {
        child = start(entry, { ...options, flags, args, env: { BUN_JSC_useTailCalls: "0" } });
        let errors = "";
        child.stderr!.on("data", (data) => errors += data);
        ended = new Promise((done) => child.on("close", (code, signal) => done(code ?? signal!)));
        ended.then(() => reject(new Error(errors)));
        child.stdout!.on("data", (data) => {
          output += String(data).replace(/inspector (\S+)\n/, (_, url) => (resolve(url), ""));
        });
      }),
    ended: () => ended,
    relaunch: (given) => (args = given, kill()),
    kill: options.late ? undefined : kill,
  };
  const target = inspectorTarget(program);
  const seen = (stop: Stop | End) => (last = stop as Stop, brief(stop));
  const top = () => (last.frames?.length ?? 1) - 1;
  const go = async (motion: Motion | "continue" | "step" | "next" | "return", frame = top()) =>
    seen(await target.resume(typeof motion === "string" ? { kind: motion } : motion, frame));
  return {
    target,
    folder,
    kill,
    go,
    seen,
    ended: () => ended,
    output: () => output,
    stop: () => last,
    break: (line: number, file = main) => target.setBreakpoint(join(folder, file), line),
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

/** Runs `source` to its first stop, and hands it to `use`. The program never outlives the call. */
export async function debugging(
  source: string,
  options: Options,
  use: (program: ReturnType<typeof debuggee>, first: string) => Promise<void>,
) {
  const program = debuggee(source, options);
  const watchdog = setTimeout(program.kill, 100_000);
  try {
    await use(program, program.seen(await program.target.start()));
  } finally {
    clearTimeout(watchdog);
    await program.kill();
    await program.target.close();
  }
}
