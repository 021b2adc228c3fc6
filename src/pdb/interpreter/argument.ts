/** Reads the arguments of commands. */
import { PromptError } from "../target.ts";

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
