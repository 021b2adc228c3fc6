/** Keeps the process alive after an error that would have ended it. */
import process from "node:process";
import { runtime } from "../../runtime/platform.ts";
import { onUncaught } from "../../runtime/uncaught.ts";

type Crashed = (error: unknown) => void;

const host: NodeJS.EventEmitter = process;

/** For each of Deno's events, those of `process` whose listeners would handle it. */
const DENO_EVENTS: Record<string, string[]> = {
  error: ["uncaughtException"],
  unhandledrejection: ["uncaughtException", "unhandledRejection"],
};

function holdOnDeno(crashed: () => void): void {
  function decide(event: Event): void {
    const handlers = DENO_EVENTS[event.type];
    if (event.defaultPrevented || handlers.some((name) => host.listenerCount(name))) return;
    event.preventDefault();
    crashed();
  }
  const add = globalThis.addEventListener;
  function listenLast(): void {
    for (const type of Object.keys(DENO_EVENTS)) {
      globalThis.removeEventListener(type, decide);
      add.call(globalThis, type, decide);
    }
  }
  // Only the last listener knows whether the program handles an event, and one that is added
  // during the event does not run.
  globalThis.addEventListener = function (this: unknown, ...args: unknown[]): void {
    Reflect.apply(add, this, args);
    listenLast();
  };
  listenLast();
}

function holdEvent(event: string, crashed: () => void): void {
  host.on(event, (): void => {
    if (host.listeners(event).every((listener) => ours.includes(listener))) crashed();
  });
  const ours = host.listeners(event);
}

/** Node raises a fatal rejection as an exception. Bun does so only when told to. */
function rejectionsNeedHolding(): boolean {
  return runtime === "bun" &&
    !process.execArgv.some((flag) => flag.startsWith("--unhandled-rejections"));
}

/** Calls `crashed`, after the critical block is logged, for each error that nothing handles. */
export function holdCrashes(crashed: Crashed): void {
  // The handlers get a stand-in for a rejection whose reason is no error.
  let thrown: unknown;
  onUncaught((error: unknown): void => void (thrown = error));
  const report = (): void => crashed(thrown);
  if (runtime === "deno") return holdOnDeno(report);
  holdEvent("uncaughtException", report);
  if (rejectionsNeedHolding()) holdEvent("unhandledRejection", report);
}
