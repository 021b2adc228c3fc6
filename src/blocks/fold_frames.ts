import type { LiveFrame } from "../captures/captured_locals.ts";
import type { FoldedFrames } from "../records/report.ts";
import { originOf } from "../stacks/frame_origin.ts";
import { isShownDependency, packageName } from "../stacks/project_path.ts";

const LONGEST_CYCLE = 8;
const MAX_SHOWN = 100;

type Entry<Frame> = Frame | FoldedFrames;

function packageOf({ file }: LiveFrame): string {
  return packageName(file) ??
    /^https?:\/\/([^/]+(?:\/@[^/]+\/[^/]+)?)/.exec(file)?.[1] ?? "runtime";
}

function foldLibraries<Frame extends LiveFrame>(
  frames: readonly Frame[],
  always: boolean,
): Entry<Frame>[] {
  // With none of the user's code in the stack, the dependencies' frames are all there is to see.
  const hasUserCode = always || frames.some((frame) => originOf(frame) === "user");
  const entries: Entry<Frame>[] = [];
  let run: Required<FoldedFrames> | undefined;
  for (const frame of frames) {
    const origin = originOf(frame);
    if (origin === "self") continue;
    const folds = origin === "library" && !isShownDependency(frame.file);
    const name = folds ? packageOf(frame) : undefined;
    if (name === undefined || (!hasUserCode && name !== "runtime")) {
      entries.push(frame);
      if (frame.droppedInside) entries.push({ folded: frame.droppedInside, reason: "limit" });
      run = undefined;
      continue;
    }
    if (!run) entries.push(run = { folded: 0, reason: "library", packages: [] });
    run.folded++;
    if (!run.packages.includes(name) && run.packages.length < 5) run.packages.push(name);
  }
  return entries;
}

function frameCount(entries: readonly Entry<LiveFrame>[]): number {
  return entries.reduce((sum, entry) => sum + ("folded" in entry ? entry.folded : 1), 0);
}

/** Keeps the first two turns and the last turn of a recursion, whose variables say the most. */
function foldRepeats<Frame extends LiveFrame>(entries: Entry<Frame>[]): Entry<Frame>[] {
  const keys = entries.map((entry) => "folded" in entry ? "" : `${entry.file}:${entry.line}`);
  const kept: Entry<Frame>[] = [];
  next: for (let at = 0; at < entries.length;) {
    for (let period = 1; period <= LONGEST_CYCLE; period++) {
      let end = at + period;
      while (end < keys.length && keys[end] === keys[end - period]) end++;
      const turns = Math.floor((end - at) / period);
      if (turns < 5) continue;
      const [from, to] = [at + 2 * period, at + (turns - 1) * period];
      kept.push(...entries.slice(at, from));
      kept.push({ folded: frameCount(entries.slice(from, to)), reason: "repeated" });
      at = to;
      continue next;
    }
    kept.push(entries[at++]);
  }
  return kept;
}

/**
 * A stack in traceback order, without this library's frames and with dull runs folded. With
 * `foldsAll`, a stack that is all dependencies is folded too.
 */
export function foldFrames<Frame extends LiveFrame>(
  stack: readonly Frame[],
  foldsAll: boolean = false,
): Entry<Frame>[] {
  const entries = foldRepeats(foldLibraries([...stack].reverse(), foldsAll));
  if (entries.length > MAX_SHOWN) {
    const cut = entries.splice(MAX_SHOWN / 2, entries.length - MAX_SHOWN);
    entries.splice(MAX_SHOWN / 2, 0, { folded: frameCount(cut), reason: "limit" });
  }
  return entries;
}
