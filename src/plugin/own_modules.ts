/** This library's modules, as they go into the user's bundle. */
import MagicString from "magic-string";
import { OWN_EXTENSION, OWN_SOURCE } from "../locals/loading/own_files.ts";
import type { RewriteOutput } from "../locals/rewrite/rewrite.ts";
import { isAbsolute, parentOf, relativePath } from "../runtime/paths.ts";
import type { Build } from "./build.ts";

/** A program may get the source or the joined build, whichever form of the plugin runs. */
const FOLDERS = ["$&", "/src/", "/dist/src/"]
  .map((folder) => OWN_SOURCE.replace(/\/dist\/(?:modules\/)?src\/$/, folder));

/** The path of a module, given that under `src/` without an extension. */
export function ownFile(name: string): string {
  return `${OWN_SOURCE}${name}${OWN_EXTENSION}`;
}

/** The path of the module that starts the library in the built program. */
export function startFile({ browser, production, served, oneFile }: Build): string {
  if (!browser) return ownFile(served ? "plugin/start_served" : "plugin/start_server");
  return ownFile(
    production && !served && !oneFile ? "plugin/start_browser" : "plugin/start_browser_eager",
  );
}

/** How the module at `path` names the one that starts the library. It may end up in a source map. */
export function startSpecifier(path: string, build: Build): string {
  const file = startFile(build);
  const way = build.served ? file : relativePath(parentOf(path), file);
  return isAbsolute(way) || way.startsWith("../") ? way : `./${way}`;
}

/** The module that a bundler can shake, if `path` is its stand-in in the joined build. */
export function unjoinedTwin(path: string): string | undefined {
  const dist = /^(.*\/dist\/)modules\/src\/$/.exec(OWN_SOURCE)?.[1];
  const name = dist && path.startsWith(dist) ? path.slice(dist.length) : "";
  return /^(?:mod\.js$|src\/)/.test(name) ? `${dist}modules/${name}` : undefined;
}

/** Whether a path is one of the library's modules. */
export function isOwnModule(path: string): boolean {
  return /\.[jt]s$/.test(path) && FOLDERS.some((folder) => path.startsWith(folder));
}

/**
 * A module that makes no bundler warn. For `import.meta`, webpack would also write the path on the
 * build machine. `undefined` if it needs no change.
 */
export function forBundler(source: string, path: string, build: Build): RewriteOutput | undefined {
  const code = new MagicString(source);
  code.replace(
    /\bimport\((?=url\)|__rewrite)/g,
    "import(/* webpackIgnore: true */ /* @vite-ignore */ ",
  );
  // A helper that tsc adds for such an import.
  code.replace(/\(this && this\.__\w+\) \|\| /g, "");
  if (!build.served) {
    code.replace(/import\.meta\.url/g, '"xdbg:bundle"');
    code.replace(/import\.meta(?= as |\.require)/g, "({})");
  }
  if (!code.hasChanged()) return undefined;
  const map = code.generateMap({ source: path, hires: "boundary", includeContent: true });
  return { code: code.toString(), map: map.toString() };
}
