/**
 * A block that waits while its error unwinds through enclosing wrappers, because a frame's variables
 * are captured only as the error reaches it. It is written before any other record, and in any case
 * at the next turn of the event loop or at exit.
 */
import { backlog } from "../core/backlog.ts";
import { inPresentContext } from "../runtime/async_context.ts";
import { later, onExit } from "../runtime/lifecycle.ts";
import { processState } from "../runtime/process_state.ts";

const held = processState("heldBlock", (): { write?(): void; cancelTimer?(): void } => ({}));

/** Writes the block that is waiting, if one is. */
export function releaseBlock(): void {
  const { write } = held;
  if (!write) return;
  held.write = undefined;
  held.cancelTimer?.();
  write();
}

/** Lets `write` wait. */
export function holdBlock(write: () => void): void {
  releaseBlock();
  backlog.release = releaseBlock;
  held.write = inPresentContext(write);
  held.cancelTimer = later(releaseBlock, 0);
  onExit(releaseBlock);
}
