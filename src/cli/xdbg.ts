/**
 * The `xdbg` command. Importing this module runs it.
 *
 * ```sh
 * deno run -A jsr:@x/debug/cli --help
 * bunx --bun xdbg --help
 * npx xdbg --help
 * ```
 *
 * @module
 */
import process from "node:process";
import { runCommandLine } from "./dispatch.ts";

runCommandLine(process.argv.slice(2)).then((code: number): void => {
  process.exitCode = code;
});
