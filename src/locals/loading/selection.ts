/** Which files are rewritten. */
import { GENERATED_PREFIX, STORE_KEY } from "../../captures/code_map.ts";
import { absolutePath, isAbsolute, toPath } from "../../runtime/paths.ts";
import { readEnv } from "../../runtime/platform.ts";
import { exists } from "../../runtime/source_files.ts";
import { boundedCache } from "../../stacks/bounded_cache.ts";
import { globMatcher } from "./globs.ts";
import { OWN_EXTENSION, OWN_SOURCE } from "./own_files.ts";

/** The names of files that hold code. */
export const SCRIPT_NAME: RegExp = /\.(?:[cm]?[jt]s|[jt]sx)$/;

const DEPENDENCY = /\/(?:node_modules|deno\/npm|\.bun\/install|\.yarn)\//;
const MADE_FOR_RUN = /[\\/]\.xdbg-[\w-]+\.mjs$/;
const OPT_OUT = /^[ \t\uFEFF]*\/[/*][ \t*]*xdbg-ignore-file(?![\w-])/m;

const LIBRARY_LAYOUT = /^(.*)\/(?:src\/.+|mod)(\.[jt]s)$/;
const isFile = boundedCache(512, exists);

/** A second copy of this library, such as a vendored one, is known by one of its files. */
function isInAnotherCopy(path: string): boolean {
  const [, root, extension] = LIBRARY_LAYOUT.exec(path) ?? [];
  return root !== undefined && isFile(`${root}/src/locals/loading/module_cache${extension}`);
}

/** Whether `xdbg run` wrote this module: an entry for Deno, or the preload of `--web`. */
export function isMadeForRun(location: string): boolean {
  return MADE_FOR_RUN.test(location);
}

/** Tests whether a path or URL names a file to rewrite, by `XDBG_INCLUDE` and `XDBG_EXCLUDE`. */
export function fileSelector(
  include: string | undefined = readEnv("XDBG_INCLUDE"),
  exclude: string | undefined = readEnv("XDBG_EXCLUDE"),
): (location: string) => boolean {
  const included = globMatcher(include);
  const excluded = globMatcher(exclude);
  const ownEntry = OWN_SOURCE.replace(/src\/$/, `mod${OWN_EXTENSION}`);
  const denoFolder = readEnv("DENO_DIR");
  const npmCache = denoFolder && absolutePath(`${denoFolder.replace(/[\\/]$/, "")}/npm/`);
  const isDependency = (path: string): boolean =>
    DEPENDENCY.test(path) || (!!npmCache && path.startsWith(npmCache));
  return (location) => {
    const path = toPath(location);
    if (!isAbsolute(path) || !SCRIPT_NAME.test(path) || isMadeForRun(path)) return false;
    if (path.startsWith(OWN_SOURCE) || path === ownEntry || excluded(path)) return false;
    return (!isDependency(path) || included(path)) && !isInAnotherCopy(path);
  };
}

/** Whether a line of the source is the comment that opts its file out. */
export function optsOut(source: string): boolean {
  return source.includes("xdbg-ignore-file") && OPT_OUT.test(source);
}

/** Whether the preload or the plugin has been at a text. A minifier keeps both signs. */
export function isRewritten(source: string): boolean {
  return source.includes(STORE_KEY) && source.includes(GENERATED_PREFIX);
}
