/** The process that `breakpoint()` starts on the terminal, to debug its parent. */
import { readFileSync, rmSync } from "node:fs";
import process from "node:process";
import { attempt } from "../../runtime/platform.ts";
import { stdioTerminal } from "../stdio_terminal.ts";
import { LEAVE_CODE } from "./attachment.ts";
import { debugProgram, leaveAtOnce } from "./debug_program.ts";
import type { Handover } from "./terminal_debugger.ts";

const WATCH_MS = 100;

const file = process.argv[2];
const { url, cwd, parent }: Handover = JSON.parse(readFileSync(file, "utf8"));
attempt(() => process.chdir(cwd));

// At a prompt nothing else would notice that the program was killed, and the shell wants its terminal.
setInterval(() => {
  if (process.ppid === parent && attempt(() => process.kill(parent, 0))) return;
  stdioTerminal().close();
  stdioTerminal().write("\nThe program has ended\n");
  leaveAtOnce(1);
}, WATCH_MS);

function announce(): Promise<string> {
  rmSync(file);
  return Promise.resolve(url);
}

debugProgram(
  { url: announce, ended: () => Promise.resolve(undefined) },
  {},
  {
    beforeLeaving: (target) => target.evaluate(0, LEAVE_CODE, "result"),
    // A program that is this busy would run no handler for a milder signal.
    abort: () => void attempt(() => process.kill(parent, "SIGKILL")),
  },
).then(leaveAtOnce);
