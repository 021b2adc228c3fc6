/** The rewrite adds no line and moves no text, so its map is the old one with some columns shifted. */
import {
  decodedMappings,
  encodedMappings,
  presortedDecodedMap,
  type SourceMapSegment,
  type TraceMap,
} from "@jridgewell/trace-mapping";
import { splitLines } from "../../stacks/line_breaks.ts";
import type { Shifts } from "./column_shifts.ts";

const TOKEN = /\w+|[^]/g;

/** What a map says besides its mappings. */
type Sources = Pick<TraceMap, "names" | "sources" | "sourcesContent" | "ignoreList">;

/** Changes the segments that it is given. */
function shifted(lines: SourceMapSegment[][], shifts: Shifts, about: Sources): string {
  for (const line in shifts) {
    const pairs = shifts[line];
    let at = 0, added = 0;
    for (const segment of lines[Number(line) - 1] ?? []) {
      for (; at < pairs.length && pairs[at] <= segment[0]; at += 2) added += pairs[at + 1];
      segment[0] += added;
    }
  }
  const map = presortedDecodedMap({ version: 3, names: [], sources: [], mappings: lines });
  return JSON.stringify({ version: 3, mappings: encodedMappings(map), ...about });
}

/** The map, as JSON, from rewritten code to each word and sign of the `source` at `url`. */
export function mapToSource(
  source: string,
  url: string,
  shifts: Shifts,
  withContent: boolean,
): string {
  const lines = splitLines(source).map((text, line) => {
    const segments: SourceMapSegment[] = [];
    for (let column = 0; TOKEN.test(text); column = TOKEN.lastIndex) {
      segments.push([column, 0, line, column]);
    }
    return segments;
  });
  const sourcesContent = [withContent ? source : null];
  return shifted(lines, shifts, { names: [], sources: [url], sourcesContent, ignoreList: [] });
}

/** The map, as JSON, from rewritten code to wherever a transpiler's `map` leads. It uses that up. */
export function mapThrough(map: TraceMap, source: string, shifts: Shifts): string {
  const { names, resolvedSources: sources, sourcesContent, ignoreList } = map;
  const segments = decodedMappings(map) as SourceMapSegment[][];
  // A segment beyond the end of its line would claim added code.
  const lines = splitLines(source).slice(0, segments.length).map(({ length }, line) => {
    const own = segments[line];
    while (own.length > 0 && own[own.length - 1][0] >= length) own.pop();
    return own;
  });
  return shifted(lines, shifts, { names, sources, sourcesContent, ignoreList });
}
