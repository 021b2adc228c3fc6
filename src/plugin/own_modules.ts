/** This library's modules, as they go into the user's bundle. */
import { toPath } from "../runtime/paths.ts";
import type { Build } from "./build.ts";

const EXTENSION = import.meta.url.slice(-3);
const SOURCE = toPath(new URL("../", import.meta.url).href);
/** Bun takes the package's source, whichever form of the plugin is running. */
const FOLDERS = [SOURCE, SOURCE.replace(/\/dist\/src\/$/, "/src/")];

/** The path of a module in this folder. */
export function ownFile(name: string): string {
  return `${SOURCE}plugin/${name}${EXTENSION}`;
}

/** The path of the module that starts the library in the built program. */
export function startFile({ browser, production, served, oneFile }: Build): string {
  if (!browser) return ownFile(served ? "start_served" : "start_server");
  return ownFile(production && !served && !oneFile ? "start_browser" : "start_browser_eager");
}

/** Whether a path is one of the library's modules. */
export function isOwnModule(path: string): boolean {
  return /\.[jt]s$/.test(path) && FOLDERS.some((folder) => path.startsWith(folder));
}

/**
 * A module without `import.meta`, for which webpack writes the path on the build machine, and of
 * which other bundlers warn in a script. Every column stays where it was.
 */
export function withoutMeta(source: string): string {
  return source.replaceAll("import.meta.url", '("xdbg:bundle")')
    .replace(/import\.meta(?= as |\.require)/g, "({       })");
}
