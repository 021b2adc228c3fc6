import { readSync } from "node:fs";
import { pause } from "../runtime/pause.ts";

/** The descriptor of standard input. */
export const STDIN: number = 0;

/** Reads into `buffer`, waiting for a pipe that has nothing yet. Returns the length: 0 at the end. */
export function readBytes(file: number, buffer: Uint8Array, at: number | null = null): number {
  for (;; pause(1)) {
    try {
      return readSync(file, buffer, 0, buffer.length, at);
    } catch (error) {
      const { code, name } = error as Error & { code?: string };
      // This is how a pipe ends on Windows.
      if (code === "EOF") return 0;
      if (code !== "EAGAIN" && name !== "WouldBlock") throw error;
    }
  }
}
