import type { CodeMap } from "../../captures/code_map.ts";
import { lineStartsOf } from "../../stacks/line_breaks.ts";
import type { Insertion } from "./placement.ts";

/** By line from 1, pairs of a column from 0 and the length that was added there. */
export type Shifts = NonNullable<CodeMap["shifts"]>;

/** Where text was added ahead of the user's own, and how much. The insertions are in order. */
export function columnShifts(source: string, insertions: readonly Insertion[]): Shifts {
  const starts = lineStartsOf(source);
  const shifts: Shifts = {};
  let line = 1;
  for (const { offset, text } of insertions) {
    const next = source[offset];
    if (next === undefined || next === "\n" || next === "\r") continue;
    while (line < starts.length && starts[line] <= offset) line++;
    const pairs = shifts[line] ??= [];
    const column = offset - starts[line - 1];
    if (pairs.at(-2) === column) pairs[pairs.length - 1] += text.length;
    else pairs.push(column, text.length);
  }
  return shifts;
}
