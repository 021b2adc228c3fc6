/** Which of a request's errors is the one that failed it. */
import { heldErrors } from "../../blocks/held_errors.ts";
import type { Sighting } from "../../captures/trail.ts";
import type { Capture, Variable } from "../../captures/unit.ts";
import { stackOf } from "../../stacks/stack.ts";
import { isObject } from "../../values/properties.ts";

/** An error that the program's code met during a request. */
export interface Suspect {
  error: unknown;
  /** Those of `withContext`, where it arose. */
  fields: readonly Variable[] | undefined;
  /** The last call that it reached. None if it was only made, as for `next(new Error())`. */
  sighting?: Sighting;
  made?: Capture;
}

const MAX_DEPTH = 4;

/** An error, its causes and its members. */
export function withHeld(error: unknown, depth: number = MAX_DEPTH): unknown[] {
  if (!isObject(error) || depth === 0) return [error];
  return [error, ...heldErrors(error).flatMap(([, held]) => withHeld(held, depth - 1))];
}

function hasEscaped({ sighting, made }: Suspect): boolean {
  return sighting ? !sighting.passage.isCaught : !made;
}

/** Whether a call was under way when an error was made, and so has outlived that error. */
function encloses({ unit, point }: Capture, error: unknown): boolean {
  const { file, line, lastLine } = unit.map.functions[point.fn];
  return stackOf(error).some((frame) =>
    frame.file === unit.map.files[file] && line <= frame.line && frame.line <= lastLine
  );
}

/** A later error takes the blame, unless it came and went while the earlier was being dealt with. */
function displaces(later: Suspect, earlier: Suspect): boolean {
  if (hasEscaped(later) || withHeld(later.error).includes(earlier.error)) return true;
  const place = later.sighting?.passage.last ?? later.made!;
  if (later.sighting && place.values.includes(earlier.error)) return false;
  return !hasEscaped(earlier) || encloses(place, earlier.error);
}

/** The culprit among errors in the order in which they were last seen. */
export function culpritOf(suspects: readonly Suspect[]): Suspect {
  return suspects.reduce((earlier, later) => displaces(later, earlier) ? later : earlier);
}
