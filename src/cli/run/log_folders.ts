import { readlinkSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { attempt } from "../../runtime/platform.ts";

const MAX_LINKS = 40;

/** The path with its outermost link followed, even if the target is not there yet. */
function followLink(path: string): string | undefined {
  const parent = dirname(path);
  if (parent === path) return undefined;
  const above = followLink(parent);
  if (above !== undefined) return join(above, basename(path));
  const target = attempt(() => readlinkSync(path));
  return target === undefined ? undefined : resolve(parent, target);
}

/** A log's folder under each of its names. Deno grants a name, and the writer follows links. */
export function logFolders(log: string): string[] {
  const folders = new Set<string>();
  let path: string | undefined = resolve(log);
  for (let left = MAX_LINKS; path !== undefined && left--; path = followLink(path)) {
    folders.add(dirname(path));
  }
  return [...folders];
}
