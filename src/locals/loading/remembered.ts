/** What is worked out from a module once, and not again at later starts. */
import { cacheFolder } from "./cache_folder.ts";
import { digest } from "./digest.ts";
import { ModuleCache } from "./module_cache.ts";
import { rewriterVersion } from "./rewriter_version.ts";

let opened: { cache?: ModuleCache; version: string } | undefined;

function open(): { cache?: ModuleCache; version: string } {
  const folder = cacheFolder();
  const version = folder && rewriterVersion();
  return folder && version ? { cache: new ModuleCache(folder), version } : { version: "" };
}

/** Finds the cache. Call it before the program runs, which may change its folder or environment. */
export function openCache(): void {
  opened ??= open();
}

/** The text that is kept under `name`, if it was made from the same `inputs`; else what `make` gives. */
export function remembered(name: string, inputs: string[], make: () => string): string {
  if (!opened?.cache) return make();
  const input = digest(opened.version, name, ...inputs);
  const kept = opened.cache.read(name, input);
  if (kept !== undefined) return kept;
  const made = make();
  opened.cache.write(name, input, made);
  return made;
}
