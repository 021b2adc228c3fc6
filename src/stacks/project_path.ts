import { isAbsolute, mainModule, parentOf, relativePath } from "../runtime/paths.ts";
import { exists } from "../runtime/source_files.ts";
import { boundedCache } from "./bounded_cache.ts";

const MARKERS = ["deno.json", "deno.jsonc", "package.json", "jsr.json", ".git"];
/** A forged stack can name a path thousands of folders deep, and each costs several look-ups. */
const MAX_LEVELS = 64;
const SOURCE_FOLDER = /\/(?:src|lib|bin|dist|tests?|examples|scripts)$/;

const rootAbove = boundedCache(512, (start: string): string | undefined => {
  for (let folder = start, left = MAX_LEVELS; folder !== "" && left--; folder = parentOf(folder)) {
    if (MARKERS.some((marker) => exists(`${folder}/${marker}`))) return folder;
  }
  return undefined;
});

/**
 * A file's path from the root of its project: the nearest folder with a manifest. Where none can be
 * seen, as under Deno without read permission, the root is the entry module's folder, or the parent
 * of a folder such as `src`. The working directory plays no part.
 */
export function projectPath(file: string): string {
  if (!isAbsolute(file)) return file;
  const root = rootAbove(parentOf(file)) ??
    parentOf(mainModule() ?? file).replace(SOURCE_FOLDER, "");
  return relativePath(root, file);
}
