/** Histories, for whoever knows where a request or a test begins and ends. */
import { empty, histories, type History } from "../records/history_store.ts";

export { currentHistory, histories, type History, newHistory } from "../records/history_store.ts";

/**
 * Calls `fn`. Its quiet events, and those of all that it starts, go to `history`. To add no frame to
 * the stack, use `histories.enter` and `histories.carry`.
 */
export function inHistory<Result>(history: History, fn: () => Result): Result {
  return histories.run(history, fn);
}

/** Frees a history that no block will need, so that it takes no room from those still running. */
export function endHistory(history: History): void {
  empty(history.own);
}
