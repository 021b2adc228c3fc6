/** Runs a program so that, seen from outside, this process is that program. */
import { spawn } from "node:child_process";
import { constants } from "node:os";
import process from "node:process";
import { setTimeout as delay } from "node:timers/promises";
import { attempt } from "../../runtime/platform.ts";
import { CommandError } from "../command.ts";
import { Witness } from "./witness.ts";

/** How a process ended: its exit code, or the signal that killed it. */
export type End = number | NodeJS.Signals;

const POSIX = process.platform !== "win32";
const RELAYED: NodeJS.Signals[] = ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM", "SIGUSR1", "SIGUSR2"];
/** A runtime would take a fault for a crash of its own, and SIGUSR1 for a call for its inspector. */
const RAISED_AGAIN = /^SIG(?:HUP|INT|QUIT|TERM|USR2|ALRM|KILL)$/;
const DEATH_MS = 200;

/** Runs a command line to its end, with this process's streams and more variables. */
export async function runProgram(
  [binary, ...args]: string[],
  variables: Record<string, string>,
): Promise<End> {
  async function relay(signal: NodeJS.Signals): Promise<void> {
    if (!witness || await witness.alsoGot(signal)) return;
    // Not `child.kill`, which on Deno works only once.
    if (running) attempt(() => process.kill(child.pid!, signal));
  }
  // On Windows, Ctrl-C reaches the whole console, and to send a signal is to kill.
  const listeners = (POSIX ? RELAYED : ["SIGINT" as const])
    .map((signal) => [signal, () => relay(signal)] as const);
  // Before the shell starts, which cannot trap a signal that it inherits as ignored.
  for (const [signal, listener] of listeners) process.on(signal, listener);
  const witness = POSIX ? new Witness(RELAYED) : undefined;
  let running = true;
  const child = spawn(binary, args, { stdio: "inherit", env: { ...process.env, ...variables } });
  if (child.pid) witness?.guard(child.pid);
  try {
    return await new Promise<End>((resolve, reject) => {
      child.once("exit", (code, signal) => resolve(signal ?? code ?? 1));
      child.on("error", ({ message }) => {
        if (!child.pid) reject(new CommandError(`cannot start ${binary}: ${message}`));
      });
    });
  } finally {
    running = false;
    witness?.dismiss();
    for (const [signal, listener] of listeners) process.off(signal, listener);
  }
}

/** Dies of the program's signal, or else gives the exit code that a shell would show. */
export async function endLike(end: End): Promise<number> {
  if (typeof end === "number") return end;
  if (POSIX && RAISED_AGAIN.test(end)) {
    attempt(() => process.kill(process.pid, end));
    await delay(DEATH_MS);
  }
  return 128 + constants.signals[end];
}
