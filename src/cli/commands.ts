import type { Command } from "./command.ts";

/** A subcommand, whose code loads only when it runs. */
export interface Entry {
  summary: string;
  load(): Promise<{ command: Command }>;
}

/** Every subcommand, in the order of the help. */
export const COMMANDS: Record<string, Entry> = {
  pdb: { summary: "Debug a script, from its first line.", load: () => import("./pdb.ts") },
  attach: { summary: "Debug a program that called listen().", load: () => import("./attach.ts") },
};
