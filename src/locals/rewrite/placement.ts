/**
 * Where added text goes. Text that belongs before the first token of a line goes at the end of the
 * line above, so that the columns of ordinary code stay as they were.
 */
import type { Node } from "./syntax_tree.ts";

const LINE_BREAK = /[\n\r\u2028\u2029]/;
const SPACE = /\s/;

/** Text to add. What opens a range is listed after what it encloses, and so is what closes one. */
export interface Insertion {
  offset: number;
  text: string;
  opens: boolean;
}

/** Whether a top-level statement only links modules. */
export function isLink(node: Node): boolean {
  return node.type === "ImportDeclaration" || node.source != null;
}

/** The offset at which the line that holds `offset` starts. */
export function lineStart(source: string, offset: number): number {
  while (offset > 0 && !LINE_BREAK.test(source[offset - 1])) offset--;
  return offset;
}

/** A function from the start of a node to the offset at which to put the text that precedes it. */
export function placer(
  source: string,
  program: Node,
  hasTests: boolean = false,
): (start: number) => number {
  const comments = new Map<number, number>(
    program.comments.map(({ start, end }: Node) => [end, start]),
  );
  // Node quotes the line of an import that fails, and takes it apart for its message.
  // It also reports a test's column, which matters more after an import that is built in.
  const mayFail = (node: Node): boolean => !(hasTests && node.source?.value.startsWith("node:"));
  const closed = new Set<number>(
    program.body.filter(isLink).filter(mayFail).map(({ end }: Node) => end),
  );
  closed.add(program.interpreter?.end ?? 0);
  return (start: number): number => {
    let at = start;
    let emptyLine: number | undefined;
    let breaks = false;
    while (at > 0) {
      if (comments.has(at)) at = comments.get(at)!;
      else if (!SPACE.test(source[at - 1])) break;
      else if (source[--at] === "\n") {
        breaks = true;
        if (LINE_BREAK.test(source[at + 1])) emptyLine ??= at + 1;
      }
    }
    if (!breaks) return start;
    // A comment at the head of a file may have to come before all code.
    return closed.has(at) ? (at > 0 && emptyLine) || start : at;
  };
}
