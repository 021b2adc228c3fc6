// Where the pinned runtimes are. On Windows, node_modules/.bin has only .cmd files, which `spawn`
// cannot start.
import { delimiter, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

const MODULES = fileURLToPath(new URL("../node_modules", import.meta.url));

/** An environment whose path starts with the pinned Deno and Bun. */
export function withBinaries(env, platform = process.platform) {
  const windows = platform === "win32";
  const folders = (windows ? ["deno", "bun/bin"] : [".bin"]).map((name) => join(MODULES, name));
  // Windows calls it `Path`, and a child would get only one of two spellings.
  const isPath = ([name]) => (windows ? name.toUpperCase() : name) === "PATH";
  const entries = Object.entries(env);
  const PATH = [...folders, ...entries.filter(isPath).map(([, value]) => value)]
    .join(windows ? ";" : delimiter);
  return { ...Object.fromEntries(entries.filter((entry) => !isPath(entry))), PATH };
}
