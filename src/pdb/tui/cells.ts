/** Fits text to the terminal's cells. */
import { harmless } from "../interpreter/output.ts";
import type { Span } from "../interpreter/source_colours.ts";

const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;

/** The columns that a text takes. */
export function widthOf(text: string): number {
  let width = 0;
  for (const one of text) {
    width += one < "\x7f" ? 1 : /[\p{Mn}\p{Me}\p{Cf}]/u.test(one) ? 0 : WIDE.test(one) ? 2 : 1;
  }
  return width;
}

/** Text that can only print, and on one row. */
export function printable(text: string): string {
  return harmless(text).replaceAll("\t", "    ").replaceAll("\n", "\\n");
}

/** Spans of exactly `width` columns: padded, or cut with an ellipsis. */
export function fit(spans: Span[], width: number): Span[] {
  const safe = spans.map(([text, style]): Span => [printable(text.slice(0, 4 * width)), style]);
  const isCut = widthOf(safe.map(([text]) => text).join("")) > width;
  let room = isCut ? width - 1 : width;
  const fitted: Span[] = [];
  for (const [text, style] of safe) {
    let kept = "";
    for (const one of text) {
      if (widthOf(one) > room) return [...fitted, [kept, style], ["…".padEnd(room + 1), "2"]];
      kept += one;
      room -= widthOf(one);
    }
    fitted.push([kept, style]);
  }
  return [...fitted, [" ".repeat(Math.max(0, room))]];
}

/** A line as the rows that it fills. */
export function wrap(line: string, width: number): string[] {
  const rows = [""];
  let used = 0;
  for (const one of printable(line)) {
    if ((used += widthOf(one)) > width) [used] = [widthOf(one), rows.push("")];
    rows[rows.length - 1] += one;
  }
  return rows;
}
