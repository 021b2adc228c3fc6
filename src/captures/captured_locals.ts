/** Joins a stack with the variables that were captured as the error passed. */
import { mainModule } from "../runtime/paths.ts";
import { type StackFrame, stackOf } from "../stacks/stack.ts";
import type { MappedFunction } from "./code_map.ts";
import { localsStore } from "./locals_store.ts";
import type { Capture, Unit, Variable } from "./unit.ts";

export type { Variable };

/** A frame with the variables that it held, where those are known. */
export interface LiveFrame extends StackFrame {
  variables?: readonly Variable[];
  /** The error was caught in this call, and has not left it. */
  catching?: boolean;
  /** How many frames inside this one were not kept. */
  droppedInside?: number;
}

/** The functions of a module that a frame may be running. A line can hold several. */
function ownersOf(frame: StackFrame, { map }: Unit): MappedFunction[] {
  const { line } = frame;
  const covering = map.functions
    .filter((fn) => map.files[fn.file] === frame.file && fn.line <= line && line <= fn.lastLine);
  const inside = covering.findLastIndex((fn) => fn.line < line && line < fn.lastLine);
  const possible = covering.slice(Math.max(inside, 0));
  const name = frame.function.startsWith("<") ? "" : frame.function.split(/[. ]/).pop();
  const named = possible.filter((fn) => fn.name === name?.replace(/^<anonymous>$/, ""));
  return named.length > 0 ? named : possible;
}

function runs(frame: StackFrame, { unit, point }: Capture): boolean {
  return ownersOf(frame, unit).includes(unit.map.functions[point.fn]);
}

function isAt(frame: StackFrame, capture: Capture): boolean {
  const { line, lastLine } = capture.point;
  return line <= frame.line && frame.line <= lastLine && runs(frame, capture);
}

/** The frame of a capture: the stack's own where it has one, or else one made from the map. */
function frameOf(capture: Capture, inStack?: StackFrame): LiveFrame {
  const { unit, point } = capture;
  const { name, file } = unit.map.functions[point.fn];
  const unnamed = point.fn === 0 ? "<module>" : name || "<anonymous>";
  const place = inStack ??
    { file: unit.map.files[file], line: point.line, column: 0, function: "" };
  return {
    ...place,
    function: /^(?:<|$)/.test(place.function) ? unnamed : place.function,
    variables: unit.variables(capture),
    catching: capture.end.handler !== undefined,
  };
}

/** A top level is not wrapped whole, so its variables are read now, if it has not moved on. */
function withTopLevel(frame: StackFrame, index: number, stack: StackFrame[]): LiveFrame {
  // A callback can share its line with the top level, which is the outermost frame of its file.
  if (stack.findLastIndex(({ file }) => file === frame.file) !== index) return frame;
  const running = localsStore()?.unitOf(frame.file)?.running();
  return running && isAt(frame, running) ? frameOf(running, frame) : frame;
}

/**
 * The frames of a thrown value, innermost first. Calls that its stack lacks, being cut off, async or
 * missing altogether, are added from the captures. Every traceback gets its variables from here.
 */
export function liveFrames(thrown: unknown, stack: StackFrame[] = stackOf(thrown)): LiveFrame[] {
  const trail = localsStore()?.trailOf(thrown);
  const frames: LiveFrame[] = [];
  let unplaced: LiveFrame[] = [];
  let next = 0;
  trail?.certain.forEach((capture, index) => {
    const rest = stack.slice(next);
    // The first call may have made the error on one line and thrown it on another.
    const exact = rest.findIndex((frame) => isAt(frame, capture));
    const loose = index === 0 ? rest.findIndex((frame) => runs(frame, capture)) : -1;
    const at = loose >= 0 ? loose : exact;
    const frame = frameOf(capture, rest[at]);
    if (index === trail.gapAt) frame.droppedInside = trail.dropped;
    if (at < 0) return void unplaced.push(frame);
    frames.push(...rest.slice(0, at), ...unplaced, frame);
    unplaced = [];
    next += at + 1;
  });
  return [...frames, ...stack.slice(next).map(withTopLevel), ...unplaced];
}

/** `liveFrames` for an uncaught error, down to the entry module if that failed in a declaration. */
export function crashFrames(thrown: unknown, stack: StackFrame[]): LiveFrame[] {
  const frames = liveFrames(thrown, stack);
  const main = localsStore()?.unitOf(mainModule() ?? "")?.running();
  if (!main || main.point.awaits || frames.some((frame) => frame.variables && runs(frame, main))) {
    return frames;
  }
  return [...frames, frameOf(main)];
}

/** The variables of the place that is calling the library now, if the preload passed them. */
export function callerVariables(site: StackFrame | undefined): Variable[] | undefined {
  const offer = localsStore()?.takeOffer();
  return offer && site && isAt(site, offer) ? offer.unit.variables(offer) : undefined;
}

/** The top-level variables of a module, if the preload has seen it. */
export function moduleVariables(file: string | undefined): Variable[] {
  return localsStore()?.unitOf(file ?? "")?.topLevel() ?? [];
}

/** What a prompt can name at the top level of a module: its functions and classes too. */
export function moduleScope(file: string): Variable[] {
  return [...localsStore()?.unitOf(file)?.definitions() ?? [], ...moduleVariables(file)];
}
