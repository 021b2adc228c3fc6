import { isAbsolute, mainModule, parentOf, relativePath } from "../runtime/paths.ts";
import { exists } from "../runtime/source_files.ts";
import { boundedCache } from "./bounded_cache.ts";
import { workspaceRoot } from "./workspace.ts";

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

const projectRoot = boundedCache(128, (root: string): string => {
  if (root.includes("/node_modules/")) return root;
  // A bare package.json in `dist` or `src`, which only sets the format, is within a member.
  for (let at: string | undefined = root, left = 2; at && left--; at = rootAbove(parentOf(at))) {
    const workspace = workspaceRoot(at);
    if (workspace !== undefined) return workspace;
  }
  return root;
});

const shownDependencies = new Set<string>();

/** Notes a dependency's file that stands among the program's own, and must not pass for one. */
export function showAsDependency(file: string): void {
  shownDependencies.add(file);
}

/** Whether a dependency's file is one to show among the program's own. */
export function isShownDependency(file: string): boolean {
  return shownDependencies.has(file);
}

/**
 * The nearest folder above a file with a manifest. Where none can be seen, as under Deno without
 * read permission, it is the entry module's folder, or the parent of a folder such as `src`.
 */
export function packageRoot(file: string): string {
  return rootAbove(parentOf(file)) ?? parentOf(mainModule() ?? file).replace(SOURCE_FOLDER, "");
}

/** A file's path from the root of its own package. */
export function packagePath(file: string): string {
  return isAbsolute(file) ? relativePath(packageRoot(file), file) : file;
}

/** A file's path from the root of its workspace, or else of its package; never from the cwd. */
export function projectPath(file: string): string {
  if (!isAbsolute(file)) return file;
  const installed = shownDependencies.has(file) ? file.lastIndexOf("/node_modules/") : -1;
  if (installed >= 0) return file.slice(installed + 1);
  return relativePath(projectRoot(packageRoot(file)), file);
}

/** The name of the installed package that a file belongs to, if it is under `node_modules`. */
export function packageName(file: string): string | undefined {
  return /^(?:.*\/)?node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1];
}
