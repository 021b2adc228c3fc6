/** The post-mortem prompt at a failing test. `failures/test_prompt.ts` loads this file by its path. */
import type { LiveFrame } from "../captures/captured_locals.ts";
import { notifyOnce } from "../records/failures.ts";
import { blockingTerminal } from "./blocking_terminal.ts";
import { CapturedTarget, loadPromptCode, ownFrames } from "./captured_target.ts";
import { debug } from "./interpreter/session.ts";
import { promptsAreOff } from "./prompt_switch.ts";

let queue: Promise<void> = Promise.resolve();

async function examine(error: unknown, frames: LiveFrame[]): Promise<void> {
  const own = ownFrames(frames);
  if (promptsAreOff() || own.length === 0) return;
  const terminal = blockingTerminal();
  if (!terminal) return notifyOnce("XDBG_PDB opens no prompt", "no terminal can be opened");
  try {
    await debug(new CapturedTarget(own, { error }), terminal);
  } finally {
    terminal.close();
  }
}

/** Loads all that a prompt needs, and gives the function that opens one after those before it. */
export async function prepare(): Promise<typeof examine> {
  await loadPromptCode();
  return (error, frames) => {
    const turn = queue.then(() => examine(error, frames));
    queue = turn.catch(() => {});
    return turn;
  };
}
