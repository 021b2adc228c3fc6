/** Newer V8 pauses at the header of a `for…of` only once it has an item, and so not at the end. */
import type { Node } from "../../locals/rewrite/syntax_tree.ts";
import { ownPath } from "./calls.ts";
import type { Spot } from "./script.ts";

function loopsAround(spot: Spot, inBody: boolean): Node[] {
  const path = ownPath(spot);
  return path.filter((node, at) =>
    /^For(?:Of|In)/.test(node.type) && (path[at + 1] === node.body) === inBody
  );
}

/** Whether a spot is in the header of a loop over items. */
export function isInHeader(spot: Spot): boolean {
  return loopsAround(spot, false).length > 0;
}

/** The loops, innermost first, that ran out of items between two pauses of one call. */
export function endedLoops(from: Spot, to: Spot): Node[] {
  const jump = ownPath(from).findLast(({ type }) => /^(?:Break|Continue|Return|Throw)S/.test(type));
  if (jump && (jump.label || /^(?:Return|Throw)/.test(jump.type))) return [];
  const broken = jump?.type === "BreakStatement" &&
    ownPath(from).findLast(({ type }) => /^(?:For|While|DoWhile|Switch)/.test(type));
  return loopsAround(from, true)
    .filter((loop) => loop !== broken && !(to.path.includes(loop) && to.offset < loop.end))
    .reverse();
}

/** The loop that has gone from its body to asking for an item, between two pauses of one call. */
export function askingLoop(from: Spot, to: Spot): Node | undefined {
  return loopsAround(from, true).find((loop) => loopsAround(to, false).includes(loop));
}
