import { isBundlerCode, isBundlerUrl } from "../runtime/bundler_urls.ts";
import { originOf } from "../stacks/frame_origin.ts";
import { asFile, mapOf, mappedSource } from "../stacks/mapped_sources.ts";
import { showAsDependency } from "../stacks/project_path.ts";
import { offerSource } from "../stacks/source_lines.ts";
import type { StackFrame } from "../stacks/stack.ts";
import { localsStore } from "./locals_store.ts";

/** A column as it was before the preload added code to its line. */
export function writtenColumn({ file, line, column }: StackFrame): number {
  const shifts = localsStore()?.unitOf(file)?.map.shifts?.[line] ?? [];
  for (let at = 0; at < shifts.length && shifts[at] <= column - 1; at += 2) {
    column = Math.max(shifts[at] + 1, column - shifts[at + 1]);
  }
  return column;
}

/** Whether a frame is in a dependency that `XDBG_INCLUDE` had rewritten, and no bundled one. */
function isIncluded({ file }: StackFrame): boolean {
  const files = localsStore()?.unitOf(file)?.map.files;
  const isDependency = (file: string): boolean =>
    originOf({ file, line: 1, column: 1, function: "" }) === "library";
  return files?.every(isDependency) ?? false;
}

/**
 * Leads a frame, as the runtime gave it, back to the source that the user wrote: past the preload's
 * additions, and through a source map that the runtime did not follow. Apply it only once.
 */
export function originalFrame<Frame extends StackFrame>(frame: Frame): Frame {
  const origin = originOf(frame);
  const included = origin === "library" && isIncluded(frame);
  if (origin !== "user" && !included) return frame;
  const column = writtenColumn(frame);
  const found = mapOf(frame.file)?.find(frame.line, column);
  if (found && isBundlerUrl(found.file) && isBundlerCode(found.file)) {
    return { ...frame, file: found.file, line: found.line, column: found.column };
  }
  const source = found ? asFile(found, frame.file) : mappedSource(frame.file);
  const { text, ...place } = source ?? { file: frame.file, text: undefined };
  if (text !== undefined) offerSource(place.file, text);
  if (included) showAsDependency(place.file);
  return source || column !== frame.column ? { ...frame, column, ...place } : frame;
}
