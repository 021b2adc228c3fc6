/**
 * Imports of data, which Deno must load by itself. It hands hooks WebAssembly as text, and
 * TypeScript transpiled even where text was asked for. It takes a hook's text for the same file's
 * bytes too. Deno 2.8 tells no import attributes, and runs whatever a hook gives back.
 */
import type { LoadFnOutput, LoadHookContext } from "node:module";
import { readText } from "../../runtime/host_files.ts";
import { toPath } from "../../runtime/paths.ts";
import { attempt, permitted } from "../../runtime/platform.ts";
import { isAtLeast } from "../../runtime/versions.ts";
import { SCRIPT_NAME } from "./selection.ts";
import { typedImportsOf } from "./source_imports.ts";

/** Whether the source is the file's, and so no other loader's work; `undefined` if unknown. */
function isAsOnDisk(url: string, source: string): boolean | undefined {
  const path = toPath(url);
  if (!url.startsWith("file:") || !permitted({ name: "read", path })) return undefined;
  return source === readText(path);
}

/** A test for data. It is to see every module, since on Deno 2.8 only an importer can tell. */
export function dataFinder(
  version: string,
): (url: string, context: LoadHookContext, loaded: LoadFnOutput) => boolean {
  const named = isAtLeast(version, "2.9.0") ? undefined : new Set<string | undefined>();
  return (url, context, { source, format }) => {
    if (typeof source !== "string") return false;
    if (source.startsWith("\0asm") || named?.has(url)) return true;
    const path = toPath(url);
    const type = context.importAttributes?.type;
    if (type === "text" && /\.(?:[cm]?ts|[jt]sx)$/.test(path)) return true;
    if (!format && (type || !SCRIPT_NAME.test(path))) {
      if (isAsOnDisk(url, source) ?? path.endsWith(".json")) return true;
    }
    for (const specifier of named ? typedImportsOf(source) : []) {
      named!.add(attempt(() => new URL(specifier, url).href));
    }
    return false;
  };
}
