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
  const arrowBodies = new Set(plan.edits.flatMap((edit) => edit.endsFunction ? edit.start : []));
  function insertions({ start, end, text, endsFunction }: Edit): Insertion[] {
    const [before, after] = text();
    const mark = (code: string, last?: boolean): string =>
      plan.host === "bun" || plan.built ? code : marked(code, last);
    return [
      ...before
        ? [{
          offset: arrowBodies.has(start) ? start : place(start),
          text: mark(before),
          opens: true,
        }]
        : [],
      ...after ? [{ offset: end, text: mark(after, endsFunction), opens: false }] : [],
    ];
  }
  if (plan.kept.length === 0) return plan.edits.flatMap(insertions);

  const kept = new Uint8Array(plan.text.length + 1);
  for (const [start, end] of plan.kept) kept.fill(1, start, end);
  const intrudes = (edit: Edit): boolean => insertions(edit).some(({ offset }) => kept[offset]);
  for (const edit of plan.edits) if (edit.frame && intrudes(edit)) edit.frame.wrapped = false;
  return plan.edits.filter((edit) => !intrudes(edit)).flatMap(insertions);
}
