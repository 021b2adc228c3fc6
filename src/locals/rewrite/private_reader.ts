/** Lets a class's `#private` fields be read from outside. */
import type { Plan } from "./plan.ts";
import type { Node } from "./syntax_tree.ts";

/** Plans what a class needs for that. */
export function planPrivateReader(_plan: Plan, _type: Node): void {}
