/** Why the preload stepped aside. It is kept on the global, for every copy of the library to find. */

const KEY = Symbol.for("@x/debug.preloadProblem");

/** The reason and the version to upgrade to; `undefined` if the preload is absent or works. */
export function preloadProblem(): string | undefined {
  const problem: unknown = Reflect.get(globalThis, KEY);
  return typeof problem === "string" ? problem : undefined;
}

/** Records that the preload rewrites nothing in this process. */
export function setPreloadProblem(problem: string): void {
  Reflect.defineProperty(globalThis, KEY, { value: problem, configurable: true });
}
