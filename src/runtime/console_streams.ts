/** Standard output and standard error, written synchronously and without ever throwing. */
import type * as Fs from "node:fs";
import { PatientWriter, type WriteSome } from "./patient_writer.ts";
import { attempt, builtin, deno, nodeProcess, permitted, readEnv, runtime } from "./platform.ts";
import { processState } from "./process_state.ts";
import { IS_WORKERD } from "./workerd.ts";

/** One of the two console streams. */
export interface ConsoleStream {
  /** Writes `text` as it is; the caller ends its lines. */
  write(text: string): void;
  /** Whether this is a terminal whose user wants colour. */
  readonly colour: boolean;
}

type StreamName = "stdout" | "stderr";
type DenoConsole = Record<StreamName, { isTerminal(): boolean }> & { noColor: boolean };

const DESCRIPTORS: Record<StreamName, number> = { stdout: 1, stderr: 2 };
const TRY_AGAIN: unknown[] = ["EAGAIN", "EWOULDBLOCK", "EINTR", "EBUSY"];
const streams = processState("console", (): Partial<Record<StreamName, ConsoleStream>> => ({}));

function wantsColour(name: StreamName): boolean {
  const host = deno<DenoConsole>();
  const terminal = host ? host[name].isTerminal() : builtin("node:tty")?.isatty(DESCRIPTORS[name]);
  return !!terminal && !host?.noColor && !readEnv("NO_COLOR") && readEnv("TERM") !== "dumb";
}

/**
 * On Linux a pipe can be opened a second time, not blocking, which leaves the mode of the program's
 * own descriptor alone. The copy is closed after each burst of writes, so it holds nothing open.
 */
function reopenedPipe(fs: typeof Fs, fd: number): (() => number) | undefined {
  const allowed = permitted({ name: "read" }) && permitted({ name: "write" });
  if (!allowed || nodeProcess?.platform !== "linux") return undefined;
  const path = `/proc/self/fd/${fd}`;
  if (!fs.statSync(path).isFIFO()) return undefined;
  let copy: number | undefined;
  function open(): number {
    const opened = fs.openSync(path, fs.constants.O_WRONLY | fs.constants.O_NONBLOCK);
    Promise.resolve().then(() => {
      copy = undefined;
      attempt(() => fs.closeSync(opened));
    });
    return opened;
  }
  copy = open();
  return (): number => (copy ??= attempt(open)) ?? fd;
}

function partialWrites(fs: typeof Fs, name: StreamName): WriteSome {
  const fd = DESCRIPTORS[name];
  const reopened = attempt(() => reopenedPipe(fs, fd));
  // Node unblocks a pipe or socket when it makes this stream, as it does for any `console.log`.
  if (!reopened && runtime === "node") attempt(() => nodeProcess?.[name]);
  return (bytes: Uint8Array): number => {
    try {
      return fs.writeSync(reopened ? reopened() : fd, bytes);
    } catch (error) {
      const { code, name } = error as { code?: string; name?: string };
      if (TRY_AGAIN.includes(code) || name === "WouldBlock") return 0;
      throw error;
    }
  };
}

function createStream(name: StreamName): ConsoleStream {
  // Only what goes through `console` reaches a Worker's logs as one entry with its level.
  const fs = IS_WORKERD ? undefined : attempt(() => builtin("node:fs"));
  if (!fs) {
    const method = name === "stdout" ? "log" : "error";
    const write = (text: string): void =>
      void attempt(() => console[method]("%s", text.replace(/\n$/, "")));
    return { write, colour: false };
  }
  const writer = new PatientWriter(partialWrites(fs, name));
  return {
    write: (text: string): void => void attempt(() => writer.write(text)),
    colour: attempt(() => wantsColour(name)) ?? false,
  };
}

/** The stream of that name. In a browser or workerd it leads to `console.log` or `console.error`. */
export function consoleStream(name: "stdout" | "stderr"): ConsoleStream {
  return streams[name] ??= createStream(name);
}
