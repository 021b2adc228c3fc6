/** Which traced calls are running around the present one, also across `await`. */
import type { Masks } from "../blocks/extra_masks.ts";
import { AsyncContext } from "../runtime/async_context.ts";
import { processState } from "../runtime/process_state.ts";

/** What nested calls know of a running one. Timers keep it alive, so it holds no user's values. */
export interface Nesting {
  depth: number;
  running: boolean;
  parent: Nesting | undefined;
  /** What an exception block must mask of this call and of those around it. */
  masks: Masks;
  /** Looks at the promises that nested calls returned. */
  watches?: Set<() => void>;
}

/** The traced call that led to the running code. */
export const nestings: AsyncContext<Nesting> = processState("nesting", () => new AsyncContext());

/** The innermost traced call that is still running. */
export function runningParent(): Nesting | undefined {
  let parent = nestings.get();
  // A timer that a finished call set is no longer inside that call.
  while (parent && !parent.running) parent = parent.parent;
  return parent;
}
