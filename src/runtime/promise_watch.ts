/**
 * Learns how a promise ends without chaining on it. A rejection handler would hide an unhandled
 * rejection, and a derived promise would make one out of a rejection that the program handles.
 */
import { type PromiseState, promiseState } from "./introspection.ts";
import { later, onExit } from "./lifecycle.ts";

const GIVE_UP_MS = 600_000;
const MAX_WATCHED = 10_000;

const watched = new Set<() => void>();

function lookAtAll(): void {
  watched.forEach((look) => look());
}

/**
 * Calls `done` once: soon after the promise settles, or with a pending state when the watch is given
 * up. Returns a function that looks at once.
 */
export function watchPromise(
  promise: Promise<unknown>,
  done: (outcome: PromiseState) => void,
): () => void {
  const start = performance.now();
  let cancel: (() => void) | undefined;

  function finish(outcome: PromiseState): void {
    cancel?.();
    if (watched.delete(look)) done(outcome);
  }

  function look(): void {
    const outcome = watched.has(look) ? promiseState(promise) : undefined;
    if (outcome && outcome.state !== "pending") finish(outcome);
  }

  function poll(): void {
    const waited = performance.now() - start;
    const outcome = promiseState(promise);
    if (outcome && outcome.state !== "pending") return finish(outcome);
    if (!outcome || waited > GIVE_UP_MS || watched.size > MAX_WATCHED) {
      return finish({ state: "pending" });
    }
    cancel = later(poll, Math.max(1, waited / 4));
  }

  onExit(lookAtAll);
  watched.add(look);
  poll();
  return look;
}
