/** Shares a budget of values fairly over a tree that is read bit by bit. */
import type { Members } from "./kind.ts";
import type { ValueNode } from "./value_node.ts";

/** A container whose members have not all been taken. */
export interface Branch {
  node: ValueNode;
  value: object;
  /** The object whose members are shown: `value`, or what it gave as its description. */
  shown: object;
  /** The item taken last, which may name the next. */
  previous: unknown;
  depth: number;
  parent: Branch | undefined;
  members: Members;
  /** Those of its children that want more. */
  open: Branch[];
}

/** What turns a branch's next member into a child, and counts the values taken. */
export interface Grower {
  taken: number;
  readonly maxItems: number;
  takeMember(branch: Branch): void;
}

function hasMembers(branch: Branch, grower: Grower): boolean {
  return branch.members.left > 0 && branch.node.children!.length < grower.maxItems;
}

/**
 * Takes values until `grower.taken` reaches `stop`, giving each branch an equal share. What a small
 * branch leaves goes to the others in the next round. Finished branches are removed from the list.
 */
export function grow(branches: Branch[], stop: number, grower: Grower): void {
  while (branches.length > 0 && grower.taken < stop) {
    const share = Math.max(1, Math.floor((stop - grower.taken) / branches.length));
    let kept = 0;
    for (const branch of branches) {
      const limit = Math.min(stop, grower.taken + share);
      while (grower.taken < limit && hasMembers(branch, grower)) grower.takeMember(branch);
      if (branch.open.length > 0) grow(branch.open, limit, grower);
      if (branch.open.length > 0 || hasMembers(branch, grower)) branches[kept++] = branch;
      else noteOmission(branch, grower);
    }
    if (kept < branches.length) branches.length = kept;
  }
}

/** Says in each unfinished branch how much of it is missing. */
export function close(branches: readonly Branch[], grower: Grower): void {
  for (const branch of branches) {
    noteOmission(branch, grower);
    close(branch.open, grower);
  }
}

function noteOmission(branch: Branch, grower: Grower): void {
  if (branch.members.left <= 0) return;
  const limit = hasMembers(branch, grower) ? "MAX_VALUES" : "MAX_ITEMS";
  branch.node.omitted = { count: branch.members.left, unit: "members", limit };
}
