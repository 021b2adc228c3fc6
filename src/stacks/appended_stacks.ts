import { readData } from "../values/members.ts";
import { isObject } from "../values/properties.ts";
import { type StackFrame, stackOf, stacksOf } from "./stack.ts";

/** Another error's stack, found in the text of this one's. */
export interface AppendedStack {
  type: string;
  message: string;
  /** Innermost first. */
  frames: StackFrame[];
}

const MAX_STACKS = 16;
const LABEL =
  /^[^]{0,200}?(?:\bcaused by|\[?\bcause\]?|\boriginal (?:error|stack(?: trace)?)):\s*/i;
const TYPE = /^([\w$.]+)(?: \[\w+\])?(?::\s+([^]*)|:?)$/;

function describe(heading: string): { type: string; message: string } {
  const text = heading.replace(LABEL, "").replace(/^[-=\s]+/, "");
  const [, type, message = ""] = TYPE.exec(text) ?? [];
  if (type !== undefined) return { type, message };
  return { type: "Earlier stack", message: text.replace(/:$/, "") };
}

/** The stacks of the errors that a report reaches anyway, through `cause`. */
function causeStacks(thrown: unknown): Set<string> {
  const stacks = new Set<string>();
  for (let left = MAX_STACKS; left > 0 && isObject(thrown); left--) {
    thrown = readData(thrown, "cause");
    const frames = stackOf(thrown);
    if (frames.length > 0) stacks.add(JSON.stringify(frames));
  }
  return stacks;
}

/** The stacks that were joined to an error's own, in order, except those of its `cause` chain. */
export function appendedStacks(thrown: unknown): AppendedStack[] {
  const others = stacksOf(thrown).slice(1, 1 + MAX_STACKS)
    .filter(({ heading, frames }) => frames.length > 0 || LABEL.test(heading));
  if (others.length === 0) return [];
  const known = causeStacks(thrown);
  return others.filter(({ frames }) => !known.has(JSON.stringify(frames)))
    .map(({ heading, frames }) => ({ ...describe(heading), frames }));
}
