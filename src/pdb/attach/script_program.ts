/** A script that the debugger starts, and that never outlives it. */
import { type ChildProcess, spawn } from "node:child_process";
import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { setTimeout as delay } from "node:timers/promises";
import { isatty } from "node:tty";
import { attempt } from "../../runtime/platform.ts";
import type { Program } from "../inspector/program.ts";
import { PromptError } from "../target.ts";
import { URL_FILE_VARIABLE } from "./variables.ts";

/** The command line for the script, given its arguments and the file that the preload writes. */
export type ScriptCommand = (args: string[], urlFile: string) => string[];

/** Takes what the script prints, in place of the terminal. */
export type OutputSink = (text: string) => void;

const POSIX = process.platform !== "win32";
const POLL_MS = 4;

/** One run of the script. */
interface Launch {
  url: Promise<string>;
  ended: Promise<number | string | undefined>;
  kill(): void;
}

/**
 * A killed debugger runs no handler, and a paused program runs none either. A shell that waits on a
 * pipe from the debugger does. On Windows the runtimes' job objects do the same.
 */
function guard(child: ChildProcess, folder: string): void {
  const watch = 'read -r _ || { kill -s KILL -- "-$1"; rm -rf -- "$2"; }';
  const shell = spawn("/bin/sh", ["-c", watch, "xdbg-guard", String(child.pid), folder], {
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
  });
  shell.on("error", () => {}).stdin.on("error", () => {});
  child.once("exit", () => shell.stdin.end("\n"));
}

function launch(command: ScriptCommand, args: string[], output?: OutputSink): Launch {
  // A file, because Deno cannot write to a descriptor inherited from another runtime.
  const folder = join(tmpdir(), `xdbg-${crypto.randomUUID()}`);
  const urlFile = join(folder, "url");
  const [binary, ...rest] = command(args, urlFile);
  mkdirSync(folder, { mode: 0o700 });
  const child = spawn(binary, rest, {
    // A pipe holds the debugger's commands.
    stdio: output
      ? ["ignore", "pipe", "pipe"]
      : [isatty(0) ? "inherit" : "ignore", "inherit", "inherit"],
    // With Bun's tail calls, a function that ends in a call would have no frame to return from.
    env: { BUN_JSC_useTailCalls: "0", ...process.env, [URL_FILE_VARIABLE]: urlFile },
    // In a process group of its own, it does not get the Ctrl-C that is meant to pause it.
    detached: POSIX,
  });
  if (output) {
    for (const stream of [child.stdout, child.stderr]) {
      stream?.setEncoding("utf8").on("data", output);
    }
  }
  if (POSIX && child.pid) guard(child, folder);
  let end: string | undefined;
  const ended = new Promise<number | string | undefined>((resolve) => {
    child.once("exit", (code, signal) => {
      end = `${binary} ended with ${signal ?? `exit code ${code}`}`;
      resolve(signal ?? code ?? undefined);
    }).once("error", (error) => {
      end = error.message;
      resolve(undefined);
    });
  });
  async function url(): Promise<string> {
    try {
      for (; end === undefined; await delay(POLL_MS)) {
        const text = attempt(() => readFileSync(urlFile, "utf8"));
        if (text?.endsWith("\n")) return text.trim();
      }
      throw new PromptError(`The program did not start: ${end}`);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }
  function kill(): void {
    if (end !== undefined) return;
    if (POSIX) attempt(() => process.kill(-child.pid!, "SIGKILL"));
    child.kill("SIGKILL");
  }
  const found = url();
  found.catch(() => {});
  return { url: found, ended, kill };
}

/** Starts the script at once, so that it loads while the debugger does. */
export function scriptProgram(
  entry: string,
  args: string[],
  command: ScriptCommand,
  output?: OutputSink,
): Program {
  let current = launch(command, args, output);
  async function kill(): Promise<void> {
    current.kill();
    await current.ended;
  }
  return {
    entry,
    url: () => current.url,
    ended: () => current.ended,
    kill,
    async relaunch(newArgs?: string[]): Promise<void> {
      await kill();
      current = launch(command, args = newArgs ?? args, output);
    },
  };
}
