/** What xdbg and the program say to each other: one JSON value a line, after a line with the secret. */
import type { Socket } from "node:net";

/** The only address that either port listens on. */
export const LOOPBACK = "127.0.0.1";

/** How many errors keep their variables, and so their consoles. */
export const KEPT_ERRORS = 10;

/** How the program reaches xdbg. */
export interface Invitation {
  port: number;
  secret: string;
  /** xdbg's process ID. */
  parent: number;
  /** The value of `TICKET_VARIABLE` in the process that is meant. */
  ticket: string;
}

/** It turns nothing on. It tells the program from its forks, which may inherit the preload. */
export const TICKET_VARIABLE = "XDBG_RUN_TICKET";

/** A frame of a block that has a console. */
export interface Slot {
  /** The way through `related` to the frame's error. */
  path: number[];
  /** The index in that error's `frames`. */
  frame: number;
  key: string;
}

/** Code to run in the frame with this key. */
export interface Question {
  id: number;
  key: string;
  source: string;
}

/** What the console shows. */
export interface Answer {
  text: string;
  failed?: boolean;
}

/** A record as a line of a JSON log, or the answer to a question. */
export type News = { record: string; slots: Slot[] } | { id: number; answer: Answer };

/** Calls `take` with each whole line. */
export function onLines(socket: Socket, take: (line: string) => void): void {
  let rest = "";
  socket.setEncoding("utf8").on("data", (chunk: string): void => {
    const lines = chunk.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    for (const line of lines) take(line);
  });
}
