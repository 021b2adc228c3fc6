/** Programs and libraries append one stack to another. This finds the seams. */

/** One of the stacks in a text. */
export interface StackPart<Frame> {
  /** The text above its first frame; empty where frames follow frames. */
  heading: string;
  frames: Frame[];
}

/** A frame, and the text between it and the next. */
export interface StackEntry<Frame> {
  frame: Frame;
  after: string;
}

interface Call {
  file: string;
  function: string;
}

/** What `util.inspect` and Java's style put among the frames of a single stack. */
const FILLER = /^[ \t]*(?:\.\.\. ?\d+ .*|<\d+ .*>|[}\]],?)$/gm;
const CALLERS_HEADING = /^(?:From previous event:?|[-=\s]*)$/;
const STARTS_A_TURN =
  /(?:^|\.)(?:processTicksAndRejections|processTimers|processImmediate|executeUserEntryPoint)$|^ModuleJob\.run$/;

const isRuntime = ({ file }: Call): boolean => /^(?:node|ext):/.test(file);
const isProgram = ({ file }: Call): boolean =>
  file.includes("/") && !/^(?:node|ext):|node_modules\/|\/deno\/npm\//.test(file);

/** Without a heading, the only sure sign of a seam is a second bottom frame like the first. */
function atBottoms<Frame extends Call>(part: StackPart<Frame>): StackPart<Frame>[] {
  const { heading, frames } = part;
  const bottom = frames.findIndex((frame) =>
    isRuntime(frame) && STARTS_A_TURN.test(frame.function)
  );
  if (bottom < 0) return [part];
  const again = frames.findLastIndex((frame) => frame.function === frames[bottom].function);
  const seam = frames.findIndex((frame, at) => at > bottom && !isRuntime(frame));
  if (seam < 0 || seam > again) return [part];
  return [{ heading, frames: frames.slice(0, seam) }, { heading: "", frames: frames.slice(seam) }];
}

/** The stacks of a text, in its order. There is always at least one. */
export function stackParts<Frame extends Call>(
  heading: string,
  entries: readonly StackEntry<Frame>[],
): StackPart<Frame>[] {
  const headed: StackPart<Frame>[] = [{ heading, frames: [] }];
  for (const { frame, after } of entries) {
    headed.at(-1)!.frames.push(frame);
    const text = after && after.replace(FILLER, "").trim();
    if (text) headed.push({ heading: text, frames: [] });
  }
  const parts = headed.flatMap(atBottoms);
  // A client such as axios fails in a callback of its own, and appends the calls that waited for it.
  // Those are its callers, and the only frames that say where in the program it failed.
  while (parts.length > 1 && CALLERS_HEADING.test(parts[1].heading)) {
    if (parts[0].frames.some(isProgram)) break;
    parts[0].frames.push(...parts.splice(1, 1)[0].frames);
  }
  return parts;
}
