/** The variables of a block as plain JSON, for tools that know nothing of value nodes. */
import type { ValueNode } from "../values/value_node.ts";
import { toContext } from "./context.ts";
import type { ErrorReport, Place } from "./report.ts";

/** One call, with its variables. */
export interface Scope {
  /** Relative to the project's root. */
  file: string;
  /** From 1. */
  line: number;
  /** The function's name, `<anonymous>` or `<module>`. */
  function: string;
  /** By name, as plain JSON. */
  variables: Record<string, unknown>;
}

/** The scope at a place; none if it has no variables. */
export function scopeAt(place: Place | undefined, nodes: ValueNode[] | undefined): Scope[] {
  if (!place || !nodes?.length) return [];
  const { file, line } = place;
  return [{ file, line, function: place.function, variables: toContext(nodes) }];
}

/** Innermost first, and then those of the errors that it holds. */
export function scopesOf({ frames, related = [] }: ErrorReport): Scope[] {
  const own = frames.flatMap((frame) => "folded" in frame ? [] : scopeAt(frame, frame.variables));
  return [...own.reverse(), ...related.flatMap(({ error }) => error ? scopesOf(error) : [])];
}
