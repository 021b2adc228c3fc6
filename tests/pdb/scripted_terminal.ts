// @ts-nocheck: tests are untyped, and pass wrong types on purpose
// A terminal whose user types a fixed list of lines.
import process from "node:process";
import { debug } from "../../src/pdb/interpreter/session.ts";
import { tempDir } from "../support/programs.ts";

/** Records a transcript in which each typed line follows its prompt, as on a screen. */
export function scriptedTerminal(lines: string[], colour = false) {
  const waiting = [...lines];
  const terminal = {
    colour,
    text: "",
    complete: undefined,
    interrupt: undefined,
    readLine(prompt, complete) {
      const line = waiting.shift();
      terminal.complete = complete;
      terminal.text += line === undefined ? prompt : `${prompt}${line}\n`;
      return Promise.resolve(line);
    },
    write: (text) => void (terminal.text += text),
    onInterrupt(handler) {
      terminal.interrupt = handler;
      return () => terminal.interrupt = undefined;
    },
    close() {},
  };
  return terminal;
}

/** The lines that a user typed in a transcript. */
export function typedIn(transcript: string) {
  const prompted = /^(?:\(Pdb\)|\(com\)|>>>|\.\.\.(?: {2}(?= ))?|Clear all breaks\?)(?: (.*))?$/gm;
  return [...transcript.matchAll(prompted)].map(([, line = ""]) => line);
}

/** Runs a session away from the real home folder, whose start-up file would change it. */
export async function debugAt(target, terminal, options = {}, home = tempDir()) {
  const { HOME } = process.env;
  process.env.HOME = home;
  try {
    return await debug(target, terminal, options);
  } finally {
    if (HOME === undefined) delete process.env.HOME;
    else process.env.HOME = HOME;
  }
}
