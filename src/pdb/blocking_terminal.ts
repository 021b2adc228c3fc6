/**
 * A `Terminal` that stops the thread while it waits, so that no runner's timeout or other test goes
 * on meanwhile. It uses the controlling terminal, since runners take a test's stdin and stdout.
 */
import { readSync, writeSync } from "node:fs";
import { attempt, readEnv } from "../runtime/platform.ts";
import { openTerminal } from "./controlling_terminal.ts";
import type { Terminal } from "./terminal.ts";

const NEWLINE = 10;

function readLineFrom(input: number): string | undefined {
  const bytes: number[] = [];
  const byte = new Uint8Array(1);
  // One at a time, which leaves what was typed ahead for the next prompt.
  while (attempt(() => readSync(input, byte, 0, 1, null))) {
    if (byte[0] === NEWLINE) return new TextDecoder().decode(Uint8Array.from(bytes)).trimEnd();
    bytes.push(byte[0]);
  }
  return undefined;
}

/** None if the process has no terminal. */
export function blockingTerminal(): Terminal | undefined {
  const device = openTerminal();
  if (!device) return undefined;
  const write = (text: string): void => void attempt(() => writeSync(device.output, text));
  return {
    colour: !readEnv("NO_COLOR") && readEnv("TERM") !== "dumb",
    write,
    readLine(prompt: string): Promise<string | undefined> {
      write(prompt);
      return Promise.resolve(readLineFrom(device.input));
    },
    onInterrupt: () => (): void => {},
    close: device.close,
  };
}
