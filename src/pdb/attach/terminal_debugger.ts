/** Starts a debugger for this very program, as a child process on the controlling terminal. */
import { type ChildProcess, spawn } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { pause } from "../../runtime/pause.ts";
import { runtime } from "../../runtime/platform.ts";
import type { OpenTerminal } from "../controlling_terminal.ts";
import { setAttachment } from "./attachment.ts";
import { muted } from "./muted.ts";
import type { OpenInspector } from "./node_bridge.ts";
import { openInspector } from "./open_inspector.ts";
import { IS_SOURCE, moduleArgument, nodeLoaderFlags, ownModule } from "./own_module.ts";
import { hasDied } from "./process_status.ts";

/** What the debugger reads from a private file. It removes the file when it is about to connect. */
export interface Handover {
  url: string;
  cwd: string;
  parent: number;
}

const PATIENCE_MS = 20_000;
const POLL_MS = 4;

function spawnDebugger(terminal: OpenTerminal, file: string): ChildProcess {
  const main = ownModule("pdb/attach/terminal_main");
  if (main.startsWith("file:") && !existsSync(fileURLToPath(main))) {
    throw new Error("the debugger's own files are not part of a bundle");
  }
  const flags = runtime === "deno"
    ? ["run", "-A", "-q", "--no-lock"]
    : runtime === "node"
    ? nodeLoaderFlags()
    : [];
  // The program's preloads, from bunfig.toml or a variable, must not run in the debugger.
  const { NODE_OPTIONS: _node, BUN_OPTIONS: _bun, ...env } = process.env;
  return spawn(process.execPath, [...flags, moduleArgument(main), file], {
    stdio: [terminal.input, terminal.output, terminal.output],
    cwd: runtime === "bun" ? join(file, "..") : undefined,
    env: runtime === "node" && IS_SOURCE ? process.env : env,
  }).on("error", () => {});
}

/** The runtime's own wait has no end, so it begins only once the debugger is known to be coming. */
function startDebugger(terminal: OpenTerminal, url: string): ChildProcess {
  const folder = mkdtempSync(join(tmpdir(), "xdbg-"));
  const file = join(folder, "handover.json");
  try {
    const handover: Handover = { url, cwd: process.cwd(), parent: process.pid };
    writeFileSync(file, JSON.stringify(handover));
    const child = spawnDebugger(terminal, file);
    const deadline = performance.now() + PATIENCE_MS;
    const isStarting = (): boolean => existsSync(file) && !!child.pid && !hasDied(child.pid);
    while (isStarting() && performance.now() < deadline) pause(POLL_MS);
    if (!existsSync(file)) return child;
    child.kill("SIGKILL");
    throw new Error("the debugger's process did not start");
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Ties the inspector and the debugger to each other, and both to the program's life. */
function supervise(child: ChildProcess, inspector: OpenInspector): void {
  let [live, open] = [true, true];
  // Ctrl-C reaches both processes, and is the debugger's to act on.
  const ignore = (): void => {};
  function leave(): void {
    live = false;
    process.off("SIGINT", ignore);
  }
  function close(): void {
    if (!open) return;
    open = false;
    leave();
    process.off("exit", end);
    inspector.close();
  }
  function end(): void {
    // Left to end by itself, it would reset the terminal after the shell has taken it back.
    child.kill("SIGKILL");
    muted(close);
  }
  process.on("SIGINT", ignore).on("exit", end);
  child.once("exit", close).unref();
  closePrevious = close;
  setAttachment({ kind: "terminal", isLive: () => live, leave });
}

/** A program that has not been idle since the user quit has not yet heard of the debugger's exit. */
let closePrevious: (() => void) | undefined;

/** Returns once the debugger is attached. Throws, with nothing left open, if it cannot be. */
export function attachTerminalDebugger(terminal: OpenTerminal): void {
  // Deno's banners come from another thread, at any time until the debugger is there.
  muted((): void => {
    closePrevious?.();
    const inspector = openInspector();
    try {
      supervise(startDebugger(terminal, inspector.url), inspector);
    } catch (failure) {
      inspector.close();
      throw failure;
    }
    inspector.waitForDebugger();
  });
}
