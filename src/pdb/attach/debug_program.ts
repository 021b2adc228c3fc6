/** The debugger's side of every way in: a session with a program, on this process's terminal. */
import { constants } from "node:os";
import process from "node:process";
import { inspectorTarget } from "../inspector/inspector_target.ts";
import type { Program } from "../inspector/program.ts";
import { debug, type DebugOptions } from "../interpreter/session.ts";
import { stdioTerminal } from "../stdio_terminal.ts";
import type { Target } from "../target.ts";
import type { Terminal } from "../terminal.ts";
import { insistentTerminal } from "./insistent_terminal.ts";

const FATAL_SIGNALS = process.platform === "win32" ? [] : ["SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/** Restores the terminal and ends this process, whatever the session is doing. */
export function leaveAtOnce(code: number): never {
  stdioTerminal().close();
  process.exit(code);
}

/** What a way in does besides the session. */
export interface Hooks {
  /** Runs while the debugger is still attached. */
  beforeLeaving?(target: Target): Promise<unknown>;
  /** Ends a program that will not pause, and that would otherwise run on. */
  abort?(): void;
  /** A front end in place of the plain prompt. It must restore the terminal when the process exits. */
  screen?: Terminal;
}

/** Debugs a program and gives the exit code. */
export async function debugProgram(
  program: Program,
  options: DebugOptions = {},
  { beforeLeaving, abort, screen = stdioTerminal() }: Hooks = {},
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
  const offer = program.kill || abort ? "end it" : "leave it";
  const terminal = insistentTerminal(screen, offer, (): void => {
    abort?.();
    program.kill?.();
    leaveAtOnce(128 + constants.signals.SIGINT);
  });
  try {
    return await debug(target, terminal, options);
  } finally {
    screen.close();
  }
}
