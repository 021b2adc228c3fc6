/** What a command is. */
import { type Motion, PromptError } from "../target.ts";
import type { Session } from "./state.ts";

/** A reason to leave the prompt. `eof` is the end of input. */
export type Departure = Motion | { kind: "restart"; args?: string[] } | { kind: "quit" } | {
  kind: "eof";
};

/** What may follow a command's name. It decides whether a line is that command or is code. */
export type Takes = "nothing" | "words" | "code";

/** One entry of the command table. */
export interface Command {
  /** The full name first. */
  names: string[];
  usage: string;
  help: string;
  takes: Takes;
  /** Whether it leaves the prompt, and so ends a breakpoint's list of commands. */
  leaves?: boolean;
  run(session: Session, argument: string): Departure | void | Promise<Departure | void>;
}

/** Reads a whole number, or complains in the given words. */
export function integer(text: string, complaint: string): number {
  if (!/^[-+]?\d{1,15}$/.test(text.trim())) throw new PromptError(complaint);
  return Number(text);
}

/** The first word of a text, and the rest. */
export function firstWord(text: string): [word: string, rest: string] {
  const [word] = text.split(/\s/, 1);
  return [word, text.slice(word.length).trim()];
}

/** An argument that must not be left out. */
export function required(argument: string, what: string): string {
  if (argument === "") throw new PromptError(`${what} expected`);
  return argument;
}
