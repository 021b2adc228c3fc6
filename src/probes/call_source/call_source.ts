/** The one reader of call sites: where a probe was called, and with which argument texts. */
import { originalFrame } from "../../captures/original_frame.ts";
import { attempt, runtime } from "../../runtime/platform.ts";
import { type Boundary, callStack, hasPlace } from "../../stacks/call_site.ts";
import type { StackFrame } from "../../stacks/stack.ts";
import { isProbe } from "./callee.ts";
import { type Argument, argumentAt, callAt } from "./calls.ts";
import { type SourceFile, sourceFile, tokenAt } from "./source_file.ts";
import { tailCall } from "./tail_calls.ts";

/** What is known about a call of a probe. */
export interface CallSource {
  /** The innermost frame that has a file, as the runtime gave it. */
  site?: StackFrame;
  /** The frame that made the call, where Bun has dropped it and the source tells what it was. */
  dropped?: StackFrame;
  /** One entry for each value that was passed; `undefined` where its text is not certain. */
  args: (Argument | undefined)[];
}

interface Reading {
  written: Argument[];
  dropped?: StackFrame;
}

const readings = new WeakMap<SourceFile, Map<string, Reading | undefined>>();

function read(file: SourceFile, at: number, probe: string, builtIn?: string): Reading | undefined {
  const outer = callAt(file, at);
  if (!outer) return undefined;
  if (builtIn === undefined && isProbe(file, outer.callee, probe)) {
    return { written: outer.args.map((range) => argumentAt(file, range)) };
  }
  const tail = runtime === "bun" ? tailCall(file, outer, builtIn) : undefined;
  if (!tail || !isProbe(file, tail.call.callee, probe)) return undefined;
  const { start } = file.tokens[tail.call.callee];
  const line = file.lineStarts.findLastIndex((lineStart) => lineStart <= start) + 1;
  const column = start - file.lineStarts[line - 1] + 1;
  return {
    written: tail.call.args.map((range) => argumentAt(file, range)),
    dropped: { file: file.path, line, column, function: tail.function },
  };
}

function readOnce(site: StackFrame, probe: string, builtIn?: string): Reading | undefined {
  const place = originalFrame(site);
  const file = sourceFile(place.file);
  if (!file) return undefined;
  const at = tokenAt(file, place.line, place.column);
  const known = readings.get(file) ?? new Map<string, Reading | undefined>();
  readings.set(file, known);
  const key = `${at} ${probe} ${builtIn}`;
  if (!known.has(key)) known.set(key, read(file, at, probe, builtIn));
  return known.get(key);
}

/** Pairs texts with `count` values. Those from the first spread to the last have no text. */
function align(written: Argument[], count: number): CallSource["args"] | undefined {
  const first = written.findIndex(({ spread }) => spread);
  if (first < 0) return written.length === count ? written : undefined;
  if (count < written.filter(({ spread }) => !spread).length) return undefined;
  const after = written.slice(written.findLastIndex(({ spread }) => spread) + 1);
  return [...written.slice(0, first), ...Array(count - first - after.length), ...after];
}

/**
 * Reads the call of the running function `boundary`, which the library exports as `probe` and which
 * got `count` arguments. It never throws.
 */
export function callSource(boundary: Boundary, probe: string, count: number): CallSource {
  const stack = callStack(boundary, 4);
  const depth = stack.findIndex(hasPlace);
  const site: StackFrame | undefined = stack[depth];
  const builtIn = depth === 1 ? stack[0].function : undefined;
  const reading = site && depth <= 1 ? attempt(() => readOnce(site, probe, builtIn)) : undefined;
  const args = reading && align(reading.written, count);
  return args ? { site, dropped: reading.dropped, args } : { site, args: [...Array(count)] };
}
