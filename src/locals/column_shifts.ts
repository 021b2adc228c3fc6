import type { CodeMap } from "../errors/code_map.ts";

/** Columns matter to a source map that is followed later, and to calls that quote their source. */
export function needsColumns(source: string): boolean {
  return /sourceMappingURL=|\b(?:ic|invariant)\b/.test(source);
}

/** By line, where text was added and how much. `added` gives the length at each offset of `source`. */
export function columnShifts(source: string, added: Map<number, number>): CodeMap["shifts"] {
  const shifts: NonNullable<CodeMap["shifts"]> = {};
  const breaks = /\r\n|[\n\r\u2028\u2029]/g;
  let [line, lineStart, next] = [1, 0, breaks.exec(source)];
  for (const [offset, length] of [...added].sort((a, b) => a[0] - b[0])) {
    for (; next && next.index < offset; next = breaks.exec(source), line++) {
      lineStart = breaks.lastIndex;
    }
    (shifts[line] ??= []).push(offset - lineStart, length);
  }
  return shifts;
}
