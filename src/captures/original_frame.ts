import { sourceFinder } from "../runtime/source_maps.ts";
import { boundedCache } from "../stacks/bounded_cache.ts";
import { originOf } from "../stacks/frame_origin.ts";
import { offerSource } from "../stacks/source_lines.ts";
import type { StackFrame } from "../stacks/stack.ts";
import { localsStore } from "./locals_store.ts";

const finderFor = boundedCache(64, sourceFinder);

/** A column as it was before the preload added code to its line. */
export function writtenColumn({ file, line, column }: StackFrame): number {
  const shifts = localsStore()?.unitOf(file)?.map.shifts?.[line] ?? [];
  for (let at = 0; at < shifts.length && shifts[at] <= column - 1; at += 2) {
    column = Math.max(shifts[at] + 1, column - shifts[at + 1]);
  }
  return column;
}

/**
 * Leads a frame, as the runtime gave it, back to the source that the user wrote: past the preload's
 * additions, and through a source map that the runtime did not follow. Apply it only once.
 */
export function originalFrame<Frame extends StackFrame>(frame: Frame): Frame {
  if (originOf(frame) !== "user") return frame;
  const column = writtenColumn(frame);
  const source = finderFor(frame.file)?.(frame.line, column);
  if (!source) return column === frame.column ? frame : { ...frame, column };
  const { text, ...place } = source;
  if (text !== undefined) offerSource(place.file, text);
  return { ...frame, ...place };
}
