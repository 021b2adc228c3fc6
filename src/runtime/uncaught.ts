/** Sees uncaught errors without handling them. */
import { watchBunRejections } from "./bun_rejections.ts";
import { later } from "./lifecycle.ts";
import { attempt, builtin, nodeProcess, runtime, type RuntimeName } from "./platform.ts";

type Kind = "exception" | "rejection";
type Callback = (error: unknown, kind: Kind) => void;
type Stop = () => void;
/** Reports an error, naming the channel through which the runtime told of it. */
type Report = (error: unknown, kind: Kind, channel: string) => void;
type Watcher = (report: Report) => Stop;

interface Hub {
  callbacks: Set<Callback>;
  stops: (Stop | undefined)[];
}

// Two copies of the library share their listeners, or on Bun each would take the other's for a
// handler of the program's, and the crash would be swallowed. This is not part of the process's
// state, because copies of every version must find it.
const HUB: unique symbol = Symbol.for("@x/debug.uncaught");

function watchMonitor(report: Report): Stop {
  const listener = (error: unknown, origin: string): void =>
    report(error, origin === "unhandledRejection" ? "rejection" : "exception", "monitor");
  nodeProcess?.prependListener("uncaughtExceptionMonitor", listener);
  return (): void => void nodeProcess?.off("uncaughtExceptionMonitor", listener);
}

/** A browser gives no error and no place for another origin's script, or for a `ResizeObserver` loop. */
function isOnlyNotice({ error, lineno }: ErrorEvent): boolean {
  return runtime === "other" && (error === null || error === undefined) && !lineno;
}

function watchEvents(report: Report): Stop {
  const listener = (event: Event): void => {
    if (event.type === "error") {
      // A plain event is a picture or script of a page that failed to load.
      if (event instanceof ErrorEvent && !isOnlyNotice(event)) {
        report(event.error, "exception", "event");
      }
    } else report((event as PromiseRejectionEvent).reason, "rejection", "event");
  };
  const types = ["error", "unhandledrejection"];
  for (const type of types) globalThis.addEventListener(type, listener, { capture: true });
  return (): void => {
    for (const type of types) globalThis.removeEventListener(type, listener, { capture: true });
  };
}

/** On Node a listener would count as a handler, and the monitor gets only reasons that are errors. */
function watchNodeRejections(report: Report): Stop {
  const host = nodeProcess as unknown as { emit(...args: unknown[]): boolean };
  const original = host.emit;
  const inherited = !Object.hasOwn(host, "emit");
  let watching = true;
  function emit(this: unknown, ...args: unknown[]): boolean {
    if (watching && args[0] === "unhandledRejection") report(args[1], "rejection", "event");
    return Reflect.apply(original, this, args);
  }
  host.emit = emit;
  return (): void => {
    watching = false;
    if (host.emit !== emit) return;
    if (inherited) Reflect.deleteProperty(host, "emit");
    else host.emit = original;
  };
}

const WATCHERS: Record<RuntimeName, Watcher[]> = {
  // No monitor on Deno: adding one changes the order in which the program's handlers run.
  deno: [watchEvents],
  node: [watchNodeRejections, watchMonitor],
  bun: [
    (report) => watchBunRejections((reason) => report(reason, "rejection", "event")),
    watchMonitor,
  ],
  other: [watchEvents],
};

/** Whether this is the error that a runtime makes up for a rejection whose reason is no error. */
function isStandIn(error: unknown): boolean {
  if (!builtin("node:util")?.types.isNativeError(error)) return false;
  // Bun keeps the code on the prototype.
  return [error, Object.getPrototypeOf(error)].some((holder) =>
    attempt(() => Object.getOwnPropertyDescriptor(holder, "code")?.value) ===
      "ERR_UNHANDLED_REJECTION"
  );
}

/** A runtime may tell of one failure through two channels; only the first is passed on. */
function reporter(callbacks: Set<Callback>): Report {
  let unmatched: { error: unknown; channel: string }[] = [];
  return (error, kind, channel): void => {
    const echoed = unmatched.findIndex((seen) =>
      seen.channel !== channel &&
      (Object.is(seen.error, error) || isStandIn(error) || isStandIn(seen.error))
    );
    if (echoed >= 0) return void unmatched.splice(echoed, 1);
    const mayEcho = WATCHERS[runtime].length > 1;
    if (mayEcho && unmatched.push({ error, channel }) === 1) later(() => unmatched = [], 0);
    for (const callback of [...callbacks]) attempt(() => callback(error, kind));
  };
}

/**
 * Calls `callback` once for each uncaught error or unhandled rejection, whether or not a global
 * handler of the program then deals with it. What the runtime does next stays as it was. A throw at
 * the top level of a module is a `"rejection"`, as the runtimes see it.
 *
 * @returns A function that removes the callback.
 */
export function onUncaught(callback: Callback): () => void {
  const holder = (nodeProcess ?? globalThis) as { [HUB]?: Hub };
  const hub: Hub = holder[HUB] ?? { callbacks: new Set(), stops: [] };
  attempt(() => Object.defineProperty(holder, HUB, { value: hub }));
  const entry: Callback = (error, kind) => callback(error, kind);
  if (hub.callbacks.add(entry).size === 1) {
    const report = reporter(hub.callbacks);
    hub.stops = WATCHERS[runtime].map((watch) => attempt(() => watch(report)));
  }
  return (): void => {
    if (!hub.callbacks.delete(entry) || hub.callbacks.size > 0) return;
    for (const stop of hub.stops) attempt(() => stop?.());
  };
}
