/** A command's standard output. Unlike a log's, it waits for a slow reader and ends with a closed one. */
import { writeSync } from "node:fs";
import { COLOUR, type Palette, PLAIN } from "../records/presentation.ts";
import { consoleStream } from "../runtime/console_streams.ts";
import { pause } from "../runtime/pause.ts";
import { type Arguments, ClosedOutput, type Flag, UsageError } from "./command.ts";

const encoder = new TextEncoder();

/** Writes all of `data` to stdout. Throws `ClosedOutput` if its reader has gone. */
export function writeOut(data: string | Uint8Array): void {
  let bytes = typeof data === "string" ? encoder.encode(data) : data;
  while (bytes.length > 0) {
    try {
      bytes = bytes.subarray(writeSync(1, bytes));
    } catch (error) {
      const { code, name } = error as Error & { code?: string };
      if (code === "EPIPE" || code === "ECONNRESET" || name === "BrokenPipe") {
        throw new ClosedOutput();
      }
      if (code !== "EAGAIN" && name !== "WouldBlock") throw error;
      pause(1);
    }
  }
}

/** The `--color` flag. */
export const COLOUR_FLAG: Flag = {
  value: "<when>",
  help: "always, never or auto: on a terminal, unless NO_COLOR is set.",
};

/** The colours that `--color` and the terminal ask for. */
export function paletteOf(args: Arguments): Palette {
  const when = args.value("color") ?? "auto";
  if (!["always", "never", "auto"].includes(when)) {
    throw new UsageError(`--color must be always, never or auto, got ${when}`);
  }
  return when === "always" || when === "auto" && consoleStream("stdout").colour ? COLOUR : PLAIN;
}
