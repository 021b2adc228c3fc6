/** Follows the source map of a compiled file, for a runtime that has not done so itself. */
import type { SourceMapping } from "node:module";
import { incomingMap } from "./incoming_map.ts";
import { toPath } from "./paths.ts";
import { attempt, builtin } from "./platform.ts";
import { readSourceFile } from "./source_files.ts";

/** A place in a source file. Lines and columns count from 1. */
export interface SourcePlace {
  file: string;
  line: number;
  column: number;
  /** The whole source, if the map carries it. */
  text: string | undefined;
}

/** Finds the source of a line and column of compiled code. */
export type SourceFinder = (line: number, column: number) => SourcePlace | undefined;

/** The finder for a file, if it is JavaScript with a map that can be read. */
export function sourceFinder(path: string): SourceFinder | undefined {
  return attempt((): SourceFinder | undefined => {
    const code = /\.[cm]?js$/.test(path) ? readSourceFile(path) : undefined;
    const found = code && incomingMap(code, builtin("node:url")!.pathToFileURL(path).href);
    if (!found) return undefined;
    const payload = JSON.parse(found.json);
    const map = new (builtin("node:module")!.SourceMap)(payload);
    const root: string = payload.sourceRoot?.replace(/[^/]$/, "$&/") ?? "";
    return (line, column) =>
      attempt((): SourcePlace | undefined => {
        const entry = map.findEntry(line - 1, Math.max(0, column - 1)) as SourceMapping;
        if (entry.generatedLine !== line - 1) return undefined;
        const file = toPath(new URL(root + entry.originalSource, found.url).href);
        const text = payload.sourcesContent?.[payload.sources.indexOf(entry.originalSource)];
        // A file that is its own source has been mapped by the runtime already.
        if (file === path) return undefined;
        return {
          file,
          line: entry.originalLine + 1,
          column: entry.originalColumn + 1,
          text: typeof text === "string" ? text : undefined,
        };
      });
  });
}
