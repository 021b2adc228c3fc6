/** What tells bugs apart, and follows one across edits. */
import { hashId } from "./hash_id.ts";
import { messageShape } from "./message_shape.ts";
import type { ExceptionReport, Place } from "./report.ts";

/** Further out than so many calls, a top level says how the work began, not who misused a helper. */
const NEAR = 3;

/**
 * The program's own calls in a block, innermost first. Without any, those of its dependencies stand
 * in, or else the place that reported the error.
 */
export function callsOf({ frames, from }: ExceptionReport): Place[] {
  const calls = frames.filter((frame): frame is Place => !("folded" in frame)).reverse();
  const own = calls.filter(({ file }) => !/(?:^|\/)node_modules\//.test(file));
  if (own.length > 0) return own;
  return calls.length === 0 && from ? [from] : calls;
}

/** A call, whatever file and line it stands in and however it is spaced. */
export function callText({ function: name, source = "" }: Place): string {
  // Engines differ on the class before a method, and on which nameless function is a top level.
  return `${name.replace(/^.*[. ]|<.*>$/g, "")} ${source.replace(/\s+/g, "")}`;
}

/**
 * The bug of a block. It is made from the block alone, so a reader can work it out for a log that
 * lacks it, and it cannot be used to guess a secret that the block masks.
 */
export function bugOf(report: ExceptionReport): number {
  // As a set, so that neither the depth of a recursion nor the order of its turns counts.
  const calls = new Set<string>();
  for (const call of callsOf(report)) {
    if (call.function !== "<module>" || calls.size < NEAR) calls.add(callText(call));
  }
  const [innermost, ...callers] = calls;
  return hashId(
    [report.type, messageShape(report.message), innermost, ...callers.sort()].join("\n"),
  );
}
