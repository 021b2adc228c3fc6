/** A block and its live values to a crash. */
import { moduleVariables, type Variable } from "../../captures/captured_locals.ts";
import {
  callsIn,
  type Crash,
  CRASH_FORMAT,
  CRASH_VERSION,
  type CrashFile,
  errorsIn,
  type Excerpt,
} from "../../records/crash.ts";
import { formatId } from "../../records/presentation.ts";
import type { LogRecord } from "../../records/record.ts";
import type { ExceptionReport } from "../../records/report.ts";
import { splitLines } from "../../stacks/line_breaks.ts";
import { ranSourceText } from "../../stacks/source_lines.ts";
import { Sharing } from "../../values/sharing.ts";
import type { Snapshot } from "../../values/snapshot.ts";
import type { ValueNode } from "../../values/value_node.ts";
import type { ExceptionOptions } from "../request.ts";
import { functionLines } from "./function_lines.ts";
import type { LiveCall, LiveParts } from "./live_parts.ts";

/** Of the 50 ms that saving may take. Masking, encoding and writing grow with what is read. */
const READ_MS = 20;
const LONGEST_FILE = 1_000_000;
const LONGEST_LINE = 1000;
const SOURCE_CHARACTERS = 100_000;

/** A record that has a block. */
export type Block = LogRecord & { bug: number; error: ExceptionReport };

function excerptsOf(path: string, wanted: number[], room: { left: number }): Excerpt[] {
  const text = room.left > 0 ? ranSourceText(path) : undefined;
  if (!text || text.length > LONGEST_FILE) return [];
  const lines = splitLines(text);
  const excerpts: Excerpt[] = [];
  for (const at of functionLines(lines, new Set(wanted.map((line) => line - 1)))) {
    // Left out whole, since half a secret would not be recognised.
    if (lines[at].length > LONGEST_LINE || (room.left -= lines[at].length) < 0) continue;
    const last = excerpts.at(-1);
    if (last && last.line + last.lines.length === at + 1) last.lines.push(lines[at]);
    else excerpts.push({ line: at + 1, lines: [lines[at]] });
  }
  return excerpts;
}

function namedIn(source: Excerpt[], module: string): Variable[] {
  const words = new Set(source.flatMap(({ lines }) => lines).join(" ").split(/[^\w$\x80-\uffff]+/));
  return moduleVariables(module).filter(([name]) => words.has(name));
}

/** The crash of a block. `snapshot` is the block's own, which knows its secrets. */
export function buildCrash(
  block: Block,
  live: LiveParts,
  snapshot: Snapshot,
  options: ExceptionOptions = {},
): Crash {
  const sharing = new Sharing(performance.now() + READ_MS);
  const error: ExceptionReport = JSON.parse(JSON.stringify(block.error));
  const [shown, copies] = [errorsIn(block.error), errorsIn(error)];
  const entries: Variable[] = [];
  const places: ValueNode[][] = [];
  function later(variables: readonly Variable[]): ValueNode[] {
    const nodes: ValueNode[] = [];
    for (const variable of variables) places[entries.push(variable) - 1] = nodes;
    return nodes;
  }

  const byFile = new Map<string, LiveCall & { lines: number[] }>();
  shown.forEach((report, index) => {
    const frames = callsIn(copies[index]);
    for (const [at, frame] of [...callsIn(report).entries()].reverse()) {
      const call = live.frames.get(frame)!;
      delete frames[at].moreVariables;
      frames[at].variables = call.variables.length > 0 ? later(call.variables) : undefined;
      if (!byFile.has(frame.file)) byFile.set(frame.file, { ...call, lines: [] });
      byFile.get(frame.file)!.lines.push(frame.line);
    }
  });
  if (error.locals) error.locals = later(live.locals);
  delete error.leftOut;
  const thrown = shown.map((one) =>
    later(live.errors.has(one) ? [["thrown", live.errors.get(one)]] : [])
  );
  // A call that chose its variables must not have others saved behind its back.
  const withTopLevel = options.inspectLocals !== false && options.inspectGlobals !== false &&
    !options.inspectLocalVars && !options.inspectGlobalVars;
  const room = { left: SOURCE_CHARACTERS };
  const files = [...byFile].map(([file, call]): CrashFile => {
    const source = excerptsOf(call.file, call.lines, room);
    return { file, source, variables: later(withTopLevel ? namedIn(source, call.module) : []) };
  });

  snapshot.takeShared(entries, sharing).forEach((node, at) => places[at].push(node));
  // Only now are all the secrets known.
  for (const excerpt of files.flatMap(({ source }) => source)) {
    excerpt.lines = snapshot.source(excerpt.lines.join("\n")).split("\n");
  }
  for (const copy of copies) copy.message = snapshot.source(copy.message);
  return {
    format: CRASH_FORMAT,
    version: CRASH_VERSION,
    time: new Date(block.time / 1000).toISOString(),
    id: formatId(block.id),
    bug: formatId(block.bug),
    context: block.context,
    error,
    thrown: thrown.map(([node]) => node ?? null),
    files,
    classes: [...sharing.inherited].map(([type, names]) => [type, [...names]]),
    late: sharing.late || undefined,
  };
}
