/** The variables of one place in a block, and how they are read. */
import type { Variable } from "../../captures/captured_locals.ts";
import type { ReportFrame } from "../../records/report.ts";
import { isObject } from "../../values/properties.ts";
import type { Snapshot } from "../../values/snapshot.ts";
import type { ValueNode } from "../../values/value_node.ts";
import type { Scene } from "./scene.ts";

/** Where some variables stand, which decides their claim on a focused block. */
export interface Role {
  kind: "fields" | "frame" | "locals" | "globals" | "whole";
  /** Whether they are opened, as those of an error and of its innermost frame are. */
  inner?: boolean;
  /** For a frame: how many frames with variables lie inside it. */
  depth?: number;
  /** How many errors deep it is, as a cause is. */
  nesting?: number;
  frame?: ReportFrame;
  scene?: Scene;
  /** The names of those that were passed in or asked for, and so stay whole. */
  asked?: ReadonlySet<string>;
}

/** Some variables, and the list in the report that is to hold their nodes. */
export interface Group extends Role {
  variables: readonly Variable[];
  nodes: ValueNode[];
}

/** Whether a variable is shown as it would be with `DETAIL: "full"`. */
export function staysWhole({ kind, asked }: Group, [name]: Variable): boolean {
  return kind === "whole" || asked?.has(name) === true;
}

/** A snapshot opens an object only once. This gives each variable that holds it the opened node. */
export function withRepeatsOpened(
  variables: readonly Variable[],
  nodes: readonly ValueNode[],
): ValueNode[] {
  const firsts = new Map<unknown, ValueNode>();
  return nodes.map((node, at) => {
    const value = variables[at][1];
    const first = node.redacted ? undefined : firsts.get(value);
    if (!first && node.children && isObject(value)) firsts.set(value, node);
    return first ? { ...first, name: node.name } : node;
  });
}

/** The node of each variable, and of each value on the way to what a statement names. */
export function takeGroups(
  snapshot: Snapshot,
  groups: readonly Group[],
  focused: boolean,
): Map<Variable, ValueNode> {
  const nodes = new Map<Variable, ValueNode>();
  const whole = groups.flatMap((group) =>
    group.variables.filter((one) => !focused || staysWhole(group, one))
  );
  snapshot.takeAll(whole).forEach((node, index) => nodes.set(whole[index], node));
  const others = [
    ...new Set(groups.flatMap(({ scene, variables }) => [...scene?.wanted ?? [], ...variables])),
  ]
    .filter((one) => !nodes.has(one));
  const taken = others.length > 0 ? snapshot.takeFocused(others) : [];
  snapshot.finish();
  // Which place shows an object is not settled yet.
  withRepeatsOpened(others, taken).forEach((node, index) => nodes.set(others[index], node));
  return nodes;
}
