// The `xdbg` command, in a child process.
import { fileURLToPath } from "node:url";
import { entryUrl, run, type RunOptions, tempDir } from "./programs.ts";

/** The command's entry file. */
export const XDBG = fileURLToPath(entryUrl("@x/debug/cli"));

/** Runs `xdbg` to its end, by default in an empty folder. */
export function xdbg(args: string[], options: RunOptions = {}) {
  return run(XDBG, { cwd: options.cwd ?? tempDir(), ...options, args });
}
