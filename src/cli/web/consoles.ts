/** The frames of the last few errors, inside the program. */
import { heldErrors } from "../../blocks/held_errors.ts";
import { type LiveFrame, liveFrames } from "../../captures/captured_locals.ts";
import { originalFrame } from "../../captures/original_frame.ts";
import { CapturedTarget } from "../../pdb/captured_target.ts";
import type { ErrorReport } from "../../records/report.ts";
import { pid } from "../../runtime/platform.ts";
import { originOf } from "../../stacks/frame_origin.ts";
import { type Answer, KEPT_ERRORS, type Slot } from "./channel.ts";

interface Paired extends Omit<Slot, "key"> {
  live: LiveFrame;
}

/** Finds the live frame behind each that a block shows, in its causes too. */
function pair(report: ErrorReport, thrown: unknown, frames: LiveFrame[], path: number[]): Paired[] {
  const live = frames.filter((frame) => originOf(frame) !== "self");
  const written = live.map(originalFrame);
  const paired: Paired[] = [];
  let next = 0;
  for (const [frame, shown] of [...report.frames.entries()].reverse()) {
    if ("folded" in shown) {
      // Only these can be mistaken for the frames that come after them.
      if (shown.reason !== "library") next += shown.folded;
      continue;
    }
    const at = written.findIndex(({ line, column }, index) =>
      index >= next && line === shown.line && column === shown.column
    );
    if (at < 0) continue;
    next = at + 1;
    if (live[at].variables || originOf(live[at]) === "user") {
      paired.push({ path, frame, live: live[at] });
    }
  }
  const held = new Map(report.related && Object(thrown) === thrown ? heldErrors(thrown!) : []);
  for (const [index, { relation, error }] of (report.related ?? []).entries()) {
    const value = held.get(relation);
    if (!error || !held.delete(relation)) continue;
    paired.push(...pair(error, value, liveFrames(value), [...path, index]));
  }
  return paired;
}

/** Keeps frames alive, and runs code in them. */
export class Consoles {
  readonly #kept: Map<string, CapturedTarget>[] = [];
  /** A key from before a restart must not lead to a frame of this run. */
  readonly #run = `${pid}-${Date.now()}`;
  #count = 0;

  /** Opens a console on each frame of an error, and closes those of the oldest. */
  open(report: ErrorReport, thrown: unknown, frames: LiveFrame[]): Slot[] {
    const targets = new Map<string, CapturedTarget>();
    const slots = pair(report, thrown, frames, []).map(({ live, ...place }): Slot => {
      const key = `${this.#run}-${this.#count++}`;
      targets.set(key, new CapturedTarget([live]));
      return { ...place, key };
    });
    if (slots.length > 0 && this.#kept.push(targets) > KEPT_ERRORS) this.#kept.shift();
    return slots;
  }

  async evaluate(key: string, source: string): Promise<Answer> {
    const target = this.#kept.find((targets) => targets.has(key))?.get(key);
    if (!target) {
      return { text: `Only the last ${KEPT_ERRORS} errors keep their variables`, failed: true };
    }
    try {
      return { text: await target.evaluate(0, source, "pretty") };
    } catch (failure) {
      return { text: (failure as Error).message, failed: true };
    }
  }
}
