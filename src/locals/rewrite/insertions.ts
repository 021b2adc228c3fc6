/** A plan's edits as text at offsets. */
import { marked } from "./generated_code.ts";
import { type Insertion, placer } from "./placement.ts";
import type { Edit, Plan } from "./plan.ts";
import type { Node } from "./syntax_tree.ts";

/** All that a plan adds. A function that would get text in a range to keep gets none at all. */
export function insertionsOf(plan: Plan, program: Node): Insertion[] {
  const place = placer(plan.text, program, plan.hasTests);
  // An arrow function's added `return` is where a debugger stops, so it keeps to the body's line,
  // and so must all that goes inside it.
  const arrowBodies = new Set(
    plan.edits.filter((edit) => edit.endsFunction).map((one) => one.start),
  );
  const mark = plan.host === "bun" || plan.built ? (code: string): string => code : marked;
  function add(found: Insertion[], { start, end, text, endsFunction }: Edit): Insertion[] {
    const [before, after] = text();
    if (before) {
      const offset = arrowBodies.has(start) ? start : place(start);
      found.push({ offset, text: mark(before), opens: true });
    }
    if (after) found.push({ offset: end, text: mark(after, endsFunction), opens: false });
    return found;
  }
  if (plan.kept.length === 0) return plan.edits.reduce(add, []);

  const kept = new Uint8Array(plan.text.length + 1);
  for (const [start, end] of plan.kept) kept.fill(1, start, end);
  const intrudes = (edit: Edit): boolean => add([], edit).some(({ offset }) => kept[offset]);
  for (const edit of plan.edits) if (edit.frame && intrudes(edit)) edit.frame.wrapped = false;
  return plan.edits.filter((edit) => !intrudes(edit)).reduce(add, []);
}

/** At one offset, what closes comes first, innermost first; then what opens, outermost first. */
export function inTextOrder(insertions: readonly Insertion[]): Insertion[] {
  return insertions.filter(({ opens }) => !opens)
    .concat(insertions.filter(({ opens }) => opens).reverse())
    .sort((a, b) => a.offset - b.offset);
}

/** The source with insertions that are in order. */
export function withInsertions(source: string, insertions: readonly Insertion[]): string {
  let code = "", copied = 0;
  for (const { offset, text } of insertions) {
    code += source.slice(copied, offset) + text;
    copied = offset;
  }
  return code + source.slice(copied);
}
