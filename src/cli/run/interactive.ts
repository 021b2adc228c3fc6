/** The preload of `xdbg run -i`: a prompt when the program has crashed or ended. */
import process from "node:process";
import { isMainThread } from "node:worker_threads";
import { crashFrames } from "../../captures/captured_locals.ts";
import { converse, examine } from "../../pdb/post_mortem.ts";
import { notify } from "../../records/failures.ts";
import { mainModule } from "../../runtime/paths.ts";
import { readEnv } from "../../runtime/platform.ts";
import { type StackFrame, stackOf } from "../../stacks/stack.ts";
import { holdCrashes } from "./held_crash.ts";
import { INTERACTIVE_VARIABLE } from "./variables.ts";

const CRASH_CODE = 1;

let opened = false;

/** Opens the one prompt of this run, and then exits, whatever timers and servers are left. */
async function finishWith(prompt: () => Promise<void>, code?: number): Promise<void> {
  if (opened) return;
  opened = true;
  if (code !== undefined) process.exitCode = code;
  try {
    // The program may have read all the input, and then no end of it is left to wait for.
    if (!process.stdin.readableEnded) await prompt();
  } catch (failure) {
    notify("the prompt failed", failure);
  }
  process.exit(code ?? process.exitCode);
}

function entryFrame(): StackFrame {
  return { file: mainModule() ?? "", line: 1, column: 0, function: "<module>" };
}

function afterCrash(error: unknown): void {
  finishWith(() => examine(error, crashFrames(error, stackOf(error)), entryFrame()), CRASH_CODE);
}

function afterEnd(): void {
  finishWith(() => converse(entryFrame()));
}

if (isMainThread && readEnv(INTERACTIVE_VARIABLE)) {
  delete process.env[INTERACTIVE_VARIABLE];
  holdCrashes(afterCrash);
  process.on("beforeExit", afterEnd);
}
