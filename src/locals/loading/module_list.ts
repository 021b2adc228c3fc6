/** The list of loaded modules that `inspectModules` reads. */
import { isMadeForRun } from "./selection.ts";

/** Makes `modules` the list. */
export function publishModules(modules: Set<string>): void {
  Reflect.defineProperty(globalThis, Symbol.for("@x/debug.modules"), { value: modules });
}

/** The URL of a `data:` module is its whole source, which has no place in a log. */
export function isListed(url: string): boolean {
  return !url.startsWith("data:") && !isMadeForRun(url);
}
