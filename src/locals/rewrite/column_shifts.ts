import type { CodeMap } from "../../captures/code_map.ts";
import type { Insertion } from "./placement.ts";

/** By line, where text was added ahead of the user's own, and how much. */
export function columnShifts(source: string, insertions: readonly Insertion[]): CodeMap["shifts"] {
  const added = new Map<number, number>();
  for (const { offset, text } of insertions) {
    const endsLine = /^[\n\r]?$/.test(source.charAt(offset));
    if (!endsLine) added.set(offset, (added.get(offset) ?? 0) + text.length);
  }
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
