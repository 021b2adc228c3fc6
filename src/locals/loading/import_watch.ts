/** Pairs what a runtime's resolve hook and its load hook learn of one import. */
import type { ResolveHookContext } from "node:module";
import { pathToFileURL } from "node:url";
import { type Load, traceLoad } from "./import_trace.ts";

const HAS_SOURCE = /^(?:file|https?|data):/;

const pending = new Map<string, Load>();

/** Notes a resolution that began at `start`. There is no `url` if it failed. */
export function noteResolved(
  specifier: string,
  { parentURL: importer }: ResolveHookContext,
  url: string | undefined,
  start: number,
): void {
  const ms = performance.now() - start;
  const load: Load = { kind: "import", specifier, importer, resolved: url, ms };
  // A built-in module may be there already, and then no load follows.
  if (url === undefined || !HAS_SOURCE.test(url)) traceLoad(load);
  else if (!pending.has(url)) pending.set(url, load);
}

/** The import that led to a file. Deno loads CommonJS without its load hook. */
export function pendingImport(path: string): Load | undefined {
  return pending.get(pathToFileURL(path).href);
}

/** Shows a module whose loading began at `start`. */
export function noteLoaded(url: string, start: number, failed: boolean): void {
  const load = pending.get(url);
  if (load) traceLoad({ ...load, ms: load.ms! + performance.now() - start, failed });
}
