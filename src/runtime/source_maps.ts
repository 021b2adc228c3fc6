/** Follows the source map of a compiled file, for a runtime that has not done so itself. */
import type { SourceMap, SourceMapPayload, SourceMapping } from "node:module";
import { isBundlerUrl } from "./bundler_urls.ts";
import { incomingMap, sourceLocation } from "./incoming_map.ts";
import { attempt, builtin } from "./platform.ts";
import { readSourceFile } from "./source_files.ts";

const MAX_BUNDLE_BYTES = 64 << 20;

/** A source that a map names. */
export interface MappedSource {
  /** A path, or a bundler's URL as the map spells it. */
  file: string;
  /** The whole source, if the map carries it. */
  text: string | undefined;
}

/** A place in a source file. Lines and columns count from 1. */
export interface SourcePlace extends MappedSource {
  line: number;
  column: number;
}

/** The map of a compiled file. */
export interface FileMap {
  sources: MappedSource[];
  /** Finds the source of a line and column of compiled code. */
  find(line: number, column: number): SourcePlace | undefined;
}

interface Payload extends SourceMapPayload {
  sections?: { offset: { line: number; column: number }; map: Payload }[];
}

/** A plain map, and where in the compiled code it starts, counted from 0. */
interface Section {
  line: number;
  column: number;
  payload: Payload;
  sources: MappedSource[];
  decoded?: SourceMap;
}

function sectionsOf(payload: Payload, url: string, line: number, column: number): Section[] {
  if (payload.sections) {
    return payload.sections.flatMap(({ map, offset }) =>
      sectionsOf(map, url, line + offset.line, offset.column + (offset.line === 0 ? column : 0))
    );
  }
  const root = payload.sourceRoot?.replace(/[^/]$/, "$&/") ?? "";
  const sources = payload.sources.map((name, at): MappedSource => {
    const text: unknown = payload.sourcesContent?.[at];
    if (name === null) return { file: "<unknown>", text: undefined };
    const whole = isBundlerUrl(name) || name.startsWith("file:") ? name : root + name;
    return {
      file: sourceLocation(whole, url),
      text: typeof text === "string" ? text : undefined,
    };
  });
  return [{ line, column, payload, sources }];
}

function placeIn(section: Section, line: number, column: number): SourcePlace | undefined {
  // Numbers for names, since the runtimes differ in what they do to a name.
  section.decoded ??= new (builtin("node:module")!.SourceMap)({
    version: 3,
    names: section.payload.names ?? [],
    mappings: section.payload.mappings,
    sources: section.sources.map((_, at) => String(at)),
  } as SourceMapPayload);
  const row = line - section.line;
  const offset = row === 0 ? column - section.column : column;
  const entry = section.decoded.findEntry(row, offset) as SourceMapping;
  const source = section.sources[parseInt(entry.originalSource)];
  if (entry.generatedLine !== row || !source) return undefined;
  return { ...source, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
}

/** The map of a file, if it is JavaScript with a map that can be read. */
export function fileMap(path: string): FileMap | undefined {
  return attempt((): FileMap | undefined => {
    const code = /\.[cm]?js$/.test(path) ? readSourceFile(path, MAX_BUNDLE_BYTES) : undefined;
    const found = code && incomingMap(code, builtin("node:url")!.pathToFileURL(path).href);
    if (!found) return undefined;
    const sections = sectionsOf(JSON.parse(found.json), found.url, 0, 0);
    return {
      sources: sections.flatMap(({ sources }) => sources),
      find(line: number, column: number): SourcePlace | undefined {
        const [row, offset] = [line - 1, Math.max(0, column - 1)];
        const section = sections
          .findLast((one) => one.line < row || one.line === row && one.column <= offset);
        const place = section && attempt(() => placeIn(section, row, offset));
        // A file that is its own source has been mapped by the runtime already.
        return place?.file === path ? undefined : place;
      },
    };
  });
}
