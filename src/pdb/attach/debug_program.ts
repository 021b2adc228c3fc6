/** The debugger's side of every way in: a session with a program, on this process's terminal. */
import { constants } from "node:os";
import process from "node:process";
import { inspectorTarget } from "../inspector/inspector_target.ts";
import type { Program } from "../inspector/program.ts";
import { debug, type DebugOptions } from "../interpreter/session.ts";
import { stdioTerminal } from "../stdio_terminal.ts";
import type { Target } from "../target.ts";

const FATAL_SIGNALS = process.platform === "win32" ? [] : ["SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/** Restores the terminal and ends this process, whatever the session is doing. */
export function leaveAtOnce(code: number): never {
  stdioTerminal().close();
  process.exit(code);
}

/** Debugs a program and gives the exit code. `beforeLeaving` runs while it is still attached. */
export async function debugProgram(
  program: Program,
  options: DebugOptions = {},
  beforeLeaving?: (target: Target) => Promise<unknown>,
): Promise<number> {
  for (const signal of FATAL_SIGNALS) {
    process.on(signal, () => leaveAtOnce(128 + constants.signals[signal]));
  }
  const target = inspectorTarget(program);
  const close = target.close.bind(target);
  target.close = async (): Promise<void> => {
    await beforeLeaving?.(target).catch(() => {});
    await close();
  };
  try {
    return await debug(target, stdioTerminal(), options);
  } finally {
    stdioTerminal().close();
  }
}
