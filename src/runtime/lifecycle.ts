/** Work for later and for the end of the program, neither of which keeps it alive. */
import { attempt, deno, nodeProcess, runtime } from "./platform.ts";
import { processState } from "./process_state.ts";
import { type Timers, timersToTry } from "./real_timers.ts";

type Timer = number | { unref?(): unknown };

const exit = processState("exit", () => ({
  callbacks: [] as (() => void)[],
  given: new WeakSet<() => void>(),
  ended: false,
}));
const { callbacks, given } = exit;

function runCallbacks(): void {
  for (const callback of callbacks) attempt(callback);
}

function end(): void {
  if (exit.ended) return;
  runCallbacks();
  exit.ended = true;
}

/** Past any wrapper: that of `xdbg run -i` would lose an error that is being dispatched right now. */
function listen(type: string, listener: (event: Event) => void): void {
  EventTarget.prototype.addEventListener.call(globalThis, type, listener);
}

/** Deno fires neither `unload` nor `exit` on a crash, so the crash has to be foreseen. */
function watchForCrash(type: string, handlers: string[]): void {
  listen(type, (event: Event): void => {
    const handled = event.defaultPrevented ||
      handlers.some((name) => nodeProcess?.listenerCount(name));
    if (!handled) runCallbacks();
  });
}

function install(): void {
  if (runtime === "other") return globalThis.addEventListener?.("pagehide", runCallbacks);
  nodeProcess?.on("exit", end);
  if (runtime !== "deno") return;
  listen("unload", end);
  watchForCrash("error", ["uncaughtException"]);
  watchForCrash("unhandledrejection", ["uncaughtException", "unhandledRejection"]);
}

/**
 * Calls `callback` when the program ends by itself, exits or crashes; at once if it is ending
 * already. A fatal signal or a terminated worker gives no such chance. Giving the same
 * callback again does nothing.
 *
 * The program's own exit listeners may still run afterwards. The callback must bear a second call:
 * a page can come back from the browser's cache, and on Deno a later listener can still call
 * `preventDefault` on what looked like a crash.
 */
export function onExit(callback: () => void): void {
  if (given.has(callback)) return;
  given.add(callback);
  if (exit.ended || (nodeProcess as { _exiting?: boolean } | undefined)?._exiting) {
    attempt(callback);
  } else if (callbacks.push(callback) === 1) {
    attempt(install);
  }
}

function startTimer({ set, clear }: Timers, callback: () => void, ms: number): () => void {
  // workerd refuses a timer outside a request.
  const timer = attempt(() => set(callback, ms) as Timer);
  if (timer === undefined) return (): void => {};
  if (typeof timer === "object") timer.unref?.();
  else attempt(() => deno<{ unrefTimer(id: number): void }>()?.unrefTimer(timer));
  return (): void => void attempt(() => clear(timer as number));
}

/** Calls `callback` after `ms` if the program still runs then. Returns a function that cancels. */
export function later(callback: () => void, ms: number): () => void {
  const cancel = (): void => stops.forEach((stop) => stop());
  const fire = (): void => {
    attempt(cancel);
    attempt(callback);
  };
  const stops = timersToTry().map((timers) => startTimer(timers, fire, ms));
  return cancel;
}
