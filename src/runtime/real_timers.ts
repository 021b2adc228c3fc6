/** Timers that a test's fake timers cannot swallow. */

/** A way to start a timer, and to stop it. */
export interface Timers {
  set: typeof setTimeout;
  clear: typeof clearTimeout;
}

const present = (): Timers => ({ set: globalThis.setTimeout, clear: globalThis.clearTimeout });
const atLoad = present();

/** Whether `set` bears the mark of Sinon, Jest, Vitest or Bun. Other fakes have none. */
export function isFakeTimer(set: unknown = globalThis.setTimeout): boolean {
  const marks = set as { clock?: unknown; _isMockFunction?: unknown } | undefined;
  return Boolean(marks?.clock || marks?._isMockFunction);
}

/** The timers to start for one job. Fakes may have come or gone since the library was loaded. */
export function timersToTry(): Timers[] {
  const now = present();
  return now.set === atLoad.set || isFakeTimer(now.set) ? [atLoad] : [atLoad, now];
}
