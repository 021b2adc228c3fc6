/**
 * In stacks, V8 calls an anonymous function after the next assignment that it parses, which may be
 * one of the rewrite's. An assignment to no name, which never runs, goes ahead of such a one.
 */
import type { Insertion } from "./placement.ts";

/** An expression that ends V8's search for the names of the functions before it. */
export const NAMELESS = "0&&([]=[])";

/** The first assignment of some added code, by what stands before it. */
const ASSIGNMENT = /([;{](?=var |let |const ))|(,(?=\$xd_d))|(?<![\w ])(?=\$xd_(?:[pmtv]|\d+)=)/;

function withNameless(code: string): string {
  return code.replace(
    ASSIGNMENT,
    (_, statement?: string, declarator?: string) =>
      statement ? `${statement}${NAMELESS};` : declarator ? `,{}=(${NAMELESS},0),` : `${NAMELESS},`,
  );
}

/** Changes the first assignment that is added after each of `functionEnds`. Insertions are in order. */
export function keepInferredNames(insertions: readonly Insertion[], functionEnds: number[]): void {
  functionEnds.sort((a, b) => b - a);
  for (const insertion of insertions) {
    if (!(functionEnds.at(-1)! <= insertion.offset) || !ASSIGNMENT.test(insertion.text)) continue;
    insertion.text = withNameless(insertion.text);
    while (functionEnds.at(-1)! <= insertion.offset) functionEnds.pop();
  }
}
