/** Sees through a transpiler: the places and names that the user wrote. */
import { decodedMappings, TraceMap, traceSegment } from "@jridgewell/trace-mapping";
import { isBundlerUrl, tidyBundlerUrl } from "../../runtime/bundler_urls.ts";
import { toPath } from "../../runtime/paths.ts";
import { readSourceFile } from "../../runtime/source_files.ts";
import type { Node, Position } from "./syntax_tree.ts";

/** A place in one of the source's files. Both count from 1; the column is 0 where it is not exact. */
export interface Place {
  file: number;
  line: number;
  column: number;
}

/** The source that a module's code came from. */
export interface OriginalSource {
  files: string[];
  /** The transpiler's map, if the code is a transpiler's. */
  map?: TraceMap;
  /** `undefined` for code that the transpiler added. */
  place(position: Position): Place | undefined;
  /** The first line, not above `start`, from which any of the code on one line of a range came. */
  firstLine?(from: Position, to: Position, start: Omit<Place, "column">): number;
  /** `undefined` for a variable that the transpiler added. */
  name(identifier: Node): string | undefined;
}

/** For code that is its own source. */
export function asWritten(file: string): OriginalSource {
  return {
    files: [file],
    place: ({ line, column }) => ({ file: 0, line, column: column + 1 }),
    name: (identifier) => identifier.name,
  };
}

const IDENTIFIER = /[\p{ID_Start}$_][\p{ID_Continue}$]*/uy;

/** A name without what transpilers add to keep it apart from another. */
function stem(name: string): string {
  return name.replace(/^_+|[_$]?\d+$/g, "");
}

/** For code with a source map, whose relative paths start from `url`. */
export function throughMap(json: string, url: string): OriginalSource {
  const map = new TraceMap(json, url);
  const files = map.resolvedSources.map((name) =>
    isBundlerUrl(name) ? tidyBundlerUrl(name) : toPath(name)
  );
  const texts: (string[] | undefined)[] = [];
  const linesOf = (file: number): string[] | undefined =>
    texts[file] ??= (map.sourcesContent?.[file] ?? readSourceFile(files[file]))?.replace(
      /^\uFEFF/,
      "",
    ).split(/\r?\n/);
  return {
    files,
    map,
    place({ line, column }: Position): Place | undefined {
      const segment = traceSegment(map, line - 1, column);
      if (!segment || segment.length === 1) return undefined;
      const isExact = segment[0] === column;
      return { file: segment[1], line: segment[2] + 1, column: isExact ? segment[3] + 1 : 0 };
    },
    firstLine(from: Position, to: Position, start: Omit<Place, "column">): number {
      const segments = decodedMappings(map)[from.line - 1] ?? [];
      const end = to.line === from.line ? to.column : Infinity;
      let at = 0, high = segments.length, first = Infinity;
      while (at < high) {
        const middle = (at + high) >>> 1;
        if (segments[middle][0] < from.column) at = middle + 1;
        else high = middle;
      }
      for (; at < segments.length && segments[at][0] < end; at++) {
        const { 1: file, 2: line = -1 } = segments[at] as number[];
        if (file === start.file && line + 1 >= start.line) first = Math.min(first, line + 1);
      }
      return first;
    },
    name(identifier: Node): string | undefined {
      const { line, column } = identifier.loc.start;
      const [, file, sourceLine, sourceColumn, name] = traceSegment(map, line - 1, column) ?? [];
      if (file === undefined) return undefined;
      const lines = linesOf(file);
      if (!lines) return name === undefined ? identifier.name : map.names[name];
      const text = lines[sourceLine!] ?? "";
      IDENTIFIER.lastIndex = sourceColumn!;
      const written = IDENTIFIER.exec(text)?.[0];
      if (written === identifier.name) return written;
      const minified = name !== undefined && map.names[name] === written;
      // A leading underscore marks a helper that merely stands where the user's name does.
      const numbered = written !== undefined && stem(written) === stem(identifier.name) &&
        identifier.name.startsWith(written);
      if (minified || numbered) return written;
      // Some maps are exact only to the line, or count columns in other units.
      return text.split(/[^\p{ID_Continue}$]+/u).includes(identifier.name)
        ? identifier.name
        : undefined;
    },
  };
}
