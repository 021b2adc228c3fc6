/** Borrows the whole terminal, and gives it back however the process ends. */
import { constants } from "node:os";
import process from "node:process";
import { emitKeypressEvents, type Interface, type Key } from "node:readline";
import { consoleStream } from "../../runtime/console_streams.ts";
import { attempt } from "../../runtime/platform.ts";

// Wrapping is off, so that a character of unexpected width spoils one row at most.
const ENTER = "\x1b[?1049h\x1b[?7l\x1b[?25l";
const LEAVE = "\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l";
const ESCAPE_MS = 50;
const SIGNALS = process.platform === "win32" ? [] : ["SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/** What happens to a terminal. */
export interface DisplayEvents {
  key(text: string | undefined, key: Key): void;
  resize(): void;
  /** The process is about to end. */
  exit(): void;
}

/** The terminal's columns and rows. */
export function screenSize(): [width: number, height: number] {
  const [width, height] = attempt(() => process.stdout.getWindowSize()) ?? [];
  return [width || 80, height || 24];
}

/** Takes the terminal until the result is called. */
export function takeDisplay(events: DisplayEvents): () => void {
  const { stdin, stdout } = process;
  const interrupt = (): void => events.key(undefined, { ctrl: true, name: "c" });
  const listeners: [NodeJS.EventEmitter, string, Parameters<NodeJS.EventEmitter["on"]>[1]][] = [
    [stdin, "keypress", events.key],
    [stdout, "resize", events.resize],
    [process, "SIGINT", interrupt],
    [process, "exit", events.exit],
    // Before the runtime prints the error, which would vanish with the screen.
    [process, "uncaughtExceptionMonitor", events.exit],
  ];
  for (const signal of SIGNALS) {
    listeners.push([process, signal, () => process.exit(128 + constants.signals[signal])]);
  }
  emitKeypressEvents(stdin, { escapeCodeTimeout: ESCAPE_MS } as unknown as Interface);
  for (const [source, name, listener] of listeners) source.on(name, listener);
  stdin.setRawMode(true);
  stdin.resume();
  consoleStream("stdout").write(ENTER);
  return (): void => {
    consoleStream("stdout").write(LEAVE);
    attempt(() => stdin.setRawMode(false));
    stdin.pause();
    for (const [source, name, listener] of listeners) source.off(name, listener);
  };
}
