/** Joins a stack with the variables that were captured as the error passed. */
import { mainModule } from "../runtime/paths.ts";
import { runtime } from "../runtime/platform.ts";
import { originOf } from "../stacks/frame_origin.ts";
import { type StackFrame, stackOf } from "../stacks/stack.ts";
import { readData } from "../values/properties.ts";
import { builtModules, functionName } from "./built_modules.ts";
import type { MappedFunction } from "./code_map.ts";
import { localsStore } from "./locals_store.ts";
import type { Passage } from "./passage.ts";
import type { Trail } from "./trail.ts";
import type { Capture, Unit, Variable } from "./unit.ts";

export type { Variable };

const BAD_PATTERN = /^Cannot destructure|is not iterable|^\w+ is not an object/;
const ENGINE_FAULT = /is not (?:an object|a function|a constructor)|^Cannot destructure/;

/** A frame with the variables that it held, where those are known. */
export interface LiveFrame extends StackFrame {
  variables?: readonly Variable[];
  /** The error was caught in this call, and has not left it. */
  catching?: boolean;
  /** How many frames inside this one were not kept. */
  droppedInside?: number;
}

type Calls = Pick<Passage, "captures" | "borrowed" | "gapAt" | "dropped">;

/** The calls to show. The store may be that of the first release's preload, which has no passages. */
function callsOf(trail: Trail): Calls | undefined {
  if (trail.report) return trail.report();
  const { certain: captures, gapAt, dropped } = trail;
  return captures.length > 0 ? { captures, borrowed: false, gapAt, dropped } : undefined;
}

/** The functions of a module that a frame may be running. A line can hold several. */
function ownersOf(frame: StackFrame, { map }: Unit): MappedFunction[] {
  const { line } = frame;
  const covering = map.functions
    .filter((fn, index) =>
      index === 0 && map.files.length > 1 && map.files.includes(frame.file) ||
      map.files[fn.file] === frame.file && fn.line <= line && line <= fn.lastLine
    );
  const inside = covering.findLastIndex((fn) => fn.line < line && line < fn.lastLine);
  const possible = covering.slice(Math.max(inside, 0));
  const name = frame.function.startsWith("<") ? "" : frame.function.split(/[. ]/).pop();
  const named = possible.filter((fn) => fn.name === name?.replace(/^<anonymous>$/, ""));
  // Bun gives a decorated method no name, and only the top level has none on its line.
  const lostName = frame.function === "<anonymous>" && named.at(-1) === map.functions[0];
  return named.length > 0 && !lostName ? named : possible;
}

function runs(frame: StackFrame, { unit, point }: Capture): boolean {
  return ownersOf(frame, unit).includes(unit.map.functions[point.fn]);
}

function isAt(frame: StackFrame, capture: Capture): boolean {
  const { line, lastLine, fn, file = capture.unit.map.functions[fn].file } = capture.point;
  if (frame.line < line || frame.line > lastLine) return false;
  return capture.unit.map.files[file] === frame.file &&
    (capture.point.file !== undefined && fn > 0 || runs(frame, capture));
}

/** A column of the source as a stack would give it: after what the rewrite added. */
function stackColumn(unit: Unit, line: number, column: number): number {
  const shifts = unit.map.shifts?.[line] ?? [];
  let added = 0;
  for (let at = 0; at < shifts.length && shifts[at] < column; at += 2) added += shifts[at + 1];
  return column + added;
}

/** The frame of a capture: the stack's own where it has one, or else one made from the map. */
function frameOf(capture: Capture, inStack?: StackFrame): LiveFrame {
  const { unit, point } = capture;
  const { file } = unit.map.functions[point.fn];
  const unnamed = functionName(unit.map, point.fn);
  const place = inStack ??
    {
      file: unit.map.files[point.file ?? file],
      line: point.line,
      column: stackColumn(unit, point.line, point.column),
      function: "",
    };
  return {
    ...place,
    function: /^(?:<|$)/.test(place.function) ? unnamed : place.function,
    variables: unit.variables(capture),
    catching: capture.end.handler !== undefined,
  };
}

/** A top level is not wrapped whole, so its variables are read now, if it has not moved on. */
function withTopLevel(frame: LiveFrame, index: number, stack: StackFrame[]): LiveFrame {
  if (frame.variables) return frame;
  // A callback can share its line with the top level, which is the outermost frame of its file.
  if (stack.findLastIndex(({ file }) => file === frame.file) !== index) return frame;
  const running = localsStore()?.unitOf(frame.file)?.running();
  if (running && isAt(frame, running)) return frameOf(running, frame);
  // The last frame of a stack passes for the top level if it has no name, as an awaiting callback does.
  const isCallback = frame.function === "<module>" && running &&
    !ownersOf(frame, running.unit).includes(running.unit.map.functions[0]);
  return isCallback ? { ...frame, function: "<anonymous>" } : frame;
}

/** Bun blames a function's first statement for a parameter that cannot be destructured. */
function atParameters(frame: LiveFrame, thrown: unknown): LiveFrame {
  const unit = frame.variables ? undefined : localsStore()?.unitOf(frame.file);
  const pattern = unit && ownersOf(frame, unit).at(-1)?.pattern;
  const message = pattern && readData(thrown, "message");
  if (!pattern || typeof message !== "string" || !BAD_PATTERN.test(message)) return frame;
  return { ...frame, line: pattern[0], column: stackColumn(unit, ...pattern) };
}

/** Where Bun has inlined a constant, it blames the line that declares it and not the one that failed. */
function atInlinedUse(stack: LiveFrame[], thrown: unknown, first: Capture): LiveFrame[] {
  const [frame] = stack;
  if (runtime !== "bun" || !frame || frame.variables || first.point.throws) return stack;
  const { file, line, column, function: name } = frameOf(first);
  const message = readData(thrown, "message");
  const isMisplaced = frame.file === file && frame.line < line && frame.function === name &&
    typeof message === "string" && ENGINE_FAULT.test(message) &&
    !stack.some((one) => isAt(one, first));
  return isMisplaced ? [{ ...frame, line, column }, ...stack.slice(1)] : stack;
}

/** A stack, with the variables of the place that made its error. */
function withMaker(stack: StackFrame[], maker: Capture | undefined): LiveFrame[] {
  const at = maker ? stack.findIndex((frame) => isAt(frame, maker)) : -1;
  return at < 0
    ? stack
    : stack.map((frame, index) => index === at ? frameOf(maker!, frame) : frame);
}

/** The stack of an error that was made on one way and thrown on another, less the first way's calls. */
function thisThrow(stack: LiveFrame[], { captures, borrowed }: Calls): LiveFrame[] {
  const [first] = captures;
  const isElsewhere = first.point.throws && !first.made && !stack.some((one) => isAt(one, first));
  if (!borrowed && !isElsewhere) return stack;
  const withVariables = stack.findIndex((frame) => frame.variables);
  const maker = withVariables >= 0
    ? withVariables
    : stack.findIndex(({ file }) => localsStore()!.unitOf(file));
  if (maker < 0) return stack;
  const isAnothers = borrowed || runs(stack[maker], first);
  return stack.filter((frame, index) =>
    index <= maker || captures.some((capture) => isAt(frame, capture)) ||
    !(isAnothers || captures.some((capture) => runs(frame, capture)))
  );
}

/** A stack in a bundle that could not be read says nothing, so captures take the place of its frames. */
function withoutBundle(stack: StackFrame[], known: Capture | undefined): StackFrame[] {
  const hasUnit = ({ file }: StackFrame): boolean => !!localsStore()!.unitOf(file);
  if (!known?.unit.map.built || stack.some(hasUnit)) return stack;
  const first = stack.findIndex((frame) => originOf(frame) === "user");
  // Where the calls further out belong among the captures is not known.
  return first < 0 ? stack : stack.slice(0, first);
}

/** A bundle's top-level declarations are in no `try`, by which a stack's frame could be placed. */
function withDeclaration(frames: LiveFrame[], mayAwait: boolean): LiveFrame[] {
  const running = builtModules.entered?.running();
  const isShown = frames.some((frame) => frame.function === "<module>" && frame.variables);
  if (!running || isShown || (running.point.awaits && !mayAwait)) return frames;
  const after = frames.findLastIndex(({ file }) => localsStore()!.unitOf(file)) + 1;
  const others = after > 0 ? frames : withoutBundle(frames, running);
  if (others.some((frame) => isAt(frame, running))) return frames;
  return [...others.slice(0, after), frameOf(running), ...others.slice(after)];
}

/**
 * The frames of a thrown value, innermost first. Calls that its stack lacks, being cut off, async or
 * missing altogether, are added from the captures. Every traceback gets its variables from here.
 */
export function liveFrames(thrown: unknown, stack: StackFrame[] = stackOf(thrown)): LiveFrame[] {
  const store = localsStore();
  const trail = store?.trailOf(thrown);
  const passage = trail && callsOf(trail);
  const maker = store?.makerOf?.(thrown);
  const known = withoutBundle(stack, passage?.captures.at(-1) ?? maker);
  let rest = withMaker(known, maker);
  if (maker && known !== stack) rest = [...rest, frameOf(maker)];
  if (passage) rest = thisThrow(atInlinedUse(rest, thrown, passage.captures[0]), passage);
  const frames: LiveFrame[] = [];
  let unplaced: LiveFrame[] = [];
  passage?.captures.forEach((capture, index) => {
    // A call that made the error on one line and threw it on another is shown once, as its stack has it.
    const { made, end } = capture;
    const isMoved = made && made.point !== capture.point && rest.some((one) => isAt(one, made));
    const shown = isMoved ? { ...made, end } : capture;
    const at = rest.findIndex((frame) => isAt(frame, shown));
    const frame = frameOf(shown, rest[at]);
    if (index === passage.gapAt) frame.droppedInside = passage.dropped;
    if (at < 0) return void unplaced.push(frame);
    frames.push(...rest.slice(0, at), ...unplaced, frame);
    unplaced = [];
    rest = rest.slice(at + 1);
  });
  const all = [...frames, ...rest.map(withTopLevel), ...unplaced];
  if (all[0] && (passage || !trail)) all[0] = atParameters(all[0], thrown);
  return withDeclaration(all, false);
}

/** `liveFrames` for an uncaught error, down to the entry module if that failed in a declaration. */
export function crashFrames(thrown: unknown, stack: StackFrame[]): LiveFrame[] {
  localsStore()?.trailOf(thrown)?.chooseForCrash?.();
  const awaited = localsStore()?.trailOf(thrown)?.captures.length &&
    stack.at(-1)?.function === "<module>";
  const frames = withDeclaration(liveFrames(thrown, stack), !!awaited);
  const main = localsStore()?.unitOf(mainModule() ?? "")?.running();
  if (!main || main.point.awaits || frames.some((frame) => frame.variables && runs(frame, main))) {
    return frames;
  }
  return [...frames, frameOf(main)];
}

/** The variables of the place that is calling the library now, if the preload passed them. */
export function callerVariables(site: StackFrame | undefined): Variable[] | undefined {
  const offer = localsStore()?.takeOffer();
  if (offer && site && withoutBundle([site], offer).length === 0) {
    // Only the offer knows where the call is, so the site learns it too.
    const { file, line, column, function: name } = frameOf(offer);
    Object.assign(site, { file, line, column, function: name });
  }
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
