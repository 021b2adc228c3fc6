/** The list of loaded modules that `inspectModules` reads. */
import { HOOKED } from "../../runtime/loaded_modules.ts";
import { isMadeForRun } from "./selection.ts";

/** Makes `modules` the list. */
export function publishModules(modules: Set<string>): void {
  Reflect.defineProperty(globalThis, HOOKED, { value: modules });
}

/** The URL of a `data:` module is its whole source, which has no place in a log. */
export function isListed(url: string): boolean {
  return !url.startsWith("data:") && !isMadeForRun(url);
}
