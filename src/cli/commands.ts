import type { Command } from "./command.ts";

/** A subcommand, whose code loads only when it runs. */
export interface Entry {
  summary: string;
  load(): Promise<{ command: Command }>;
}

/** Every subcommand, in the order of the help. */
export const COMMANDS: Record<string, Entry> = {
  run: {
    summary: "Run a script with automatic locals and crash reports.",
    load: () => import("./run.ts"),
  },
  errors: {
    summary: "List the errors in logs, most frequent first.",
    load: () => import("./errors.ts"),
  },
  show: { summary: "Print an error's latest block.", load: () => import("./show.ts") },
  tail: {
    summary: "Print the last records of a log, and follow it.",
    load: () => import("./tail.ts"),
  },
  report: { summary: "Write logs as one HTML page.", load: () => import("./report.ts") },
  hexdump: {
    summary: "Print a hexdump of a file or of stdin.",
    load: () => import("./hexdump.ts"),
  },
  pdb: { summary: "Debug a script, from its first line.", load: () => import("./pdb.ts") },
  postmortem: {
    summary: "Debug a crash after it is over.",
    load: () => import("./postmortem.ts"),
  },
  attach: { summary: "Debug a program that called listen().", load: () => import("./attach.ts") },
};
