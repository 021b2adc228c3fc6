/** Leads the frames of a server's bundle back to the source. */
import { fileStamp } from "../runtime/file_stamp.ts";
import { isAbsolute } from "../runtime/paths.ts";
import { attempt } from "../runtime/platform.ts";
import { readManifest, readSourceFile } from "../runtime/source_files.ts";
import { boundedCache } from "../stacks/bounded_cache.ts";
import { builtFiles } from "../stacks/built_files.ts";
import { BundleText } from "../stacks/bundle_text.ts";
import { isAsLoaded } from "../stacks/loaded_files.ts";
import { mapOf } from "../stacks/mapped_sources.ts";
import type { StackFrame } from "../stacks/stack.ts";
import { builtModules, functionName } from "./built_modules.ts";
import { STORE_KEY } from "./code_map.ts";
import { localsStore } from "./locals_store.ts";

const MAX_BUNDLE = 64 << 20;
const IN_EXECUTABLE = /\/(?:\$bunfs|~BUN)\/root\/|\/deno-compile-[^/]+\//;
/** Stands for the calls inside a dependency, whose name a bundle does not keep. */
const DEPENDENCY: StackFrame = {
  file: "node_modules/bundled code",
  line: 0,
  column: 0,
  function: "<anonymous>",
};

function readBundle(path: string): string | undefined {
  if (IN_EXECUTABLE.test(path)) return readManifest(path);
  const stamp = fileStamp(path);
  return stamp && isAsLoaded(path, stamp) ? readSourceFile(path, MAX_BUNDLE) : undefined;
}

const bundleAt = boundedCache(32, (path: string): BundleText | undefined => {
  if (!isAbsolute(path) || localsStore()?.unitOf(path)) return undefined;
  if (path.includes("/node_modules/")) return undefined;
  const text = readBundle(path);
  return text?.includes(STORE_KEY) ? new BundleText(text) : undefined;
});

/** The built file that a source map means by a path. */
function builtFileOf(path: string): string | undefined {
  for (let rest = path;; rest = rest.slice(rest.indexOf("/") + 1)) {
    if (builtFiles.texts.has(rest)) return rest;
    if (!rest.includes("/") || rest.startsWith("node_modules/")) return undefined;
  }
}

/** A frame that the runtime has led through a source map. Its name is still the minifier's. */
function fromMap(frame: StackFrame): StackFrame | undefined {
  const file = builtFileOf(frame.file);
  const map = file === undefined ? undefined : localsStore()?.unitOf(file)?.map;
  if (
    !map || localsStore()!.unitOf(frame.file)?.map.files[0] === frame.file && file !== frame.file
  ) {
    return undefined;
  }
  const { line, column } = frame;
  const point = map.points.findLast((one) =>
    one && line <= one.lastLine && (one.line < line || one.line === line && one.column <= column)
  );
  if (point) return { ...frame, file: file!, function: functionName(map, point.fn) };
  // A call that the minifier made up, as by inlining, is mapped to the token before its statement.
  const fn = map.functions.findLastIndex((one) => one && one.line <= line && line <= one.lastLine);
  const next = map.points.find((one) => fn > 0 && one?.fn === fn && one.line >= line);
  const place = next && { line: next.line, column: next.column };
  return { ...frame, file: file!, ...place, function: functionName(map, fn) };
}

function fromText(frame: StackFrame, callee: StackFrame | undefined): StackFrame | undefined {
  const place = bundleAt(frame.file)?.at(frame.line, frame.column);
  const map = place && builtModules.units.get(place.tag)?.map;
  const first = map?.points[place!.firstPoint];
  if (!place || !map || !first) return undefined;
  const [index, repeats] = place.points
    .find(([index]) => index >= place.firstPoint && map.points[index]?.fn === first.fn) ??
    [place.firstPoint, 0];
  const point = map.points[index];
  const spotsOf = (word: string) => point.spots?.filter(([known]) => known === word) ?? [];
  const same = spotsOf(place.word);
  const [, line, column] = same[repeats] ?? same[0] ??
    spotsOf(`${callee?.function.split(/[. ]/).pop()}(`)[0] ?? ["", point.line, point.column];
  return { file: map.files[0], line, column, function: functionName(map, point.fn) };
}

/** With none of the program's functions on a stack, the place in the bundle is the only lead. */
function withOneUnplaced(frames: StackFrame[]): StackFrame[] {
  const first = frames.find(({ file }) => bundleAt(file));
  if (!first || mapOf(first.file)) return frames;
  return frames.flatMap((frame) =>
    frame === first ? { ...frame, function: "<bundled code>" } : bundleAt(frame.file) ? [] : frame
  );
}

function placeFrames(frames: StackFrame[]): StackFrame[] {
  const placed: (StackFrame | undefined)[] = [];
  for (const frame of frames) placed.push(fromText(frame, placed.at(-1)) ?? fromMap(frame));
  const innermost = placed.findIndex((frame) => frame);
  if (innermost < 0) return withOneUnplaced(frames);
  return frames.flatMap((frame, index) =>
    placed[index] ?? (!bundleAt(frame.file) ? frame : index < innermost ? { ...DEPENDENCY } : [])
  );
}

/** Has every stack that is parsed from now on name the source, in place of the bundle. */
export function placeBundleFrames(): void {
  builtFiles.place ??= (frames) =>
    builtFiles.texts.size > 0 && attempt(() => placeFrames(frames)) || frames;
}
