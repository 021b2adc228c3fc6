/** Deno shows the inspector no source maps, but it does apply them to stacks. */
import { builtin } from "../../../runtime/platform.ts";

/** A line and a column, both from 0. */
export type Point = [line: number, column: number];

/** The file, and the point in it, that a point of the running code came from. */
export type Origin = [file: string, line: number, column: number];

const CALL = "$();";

/** Spreads points over as few scripts as leave room for a call at each. */
function layers(points: Point[]): { text: string; line: number; end: number; indices: number[] }[] {
  const all: ReturnType<typeof layers> = [];
  points.forEach(([line, column], index) => {
    let layer = all.find((one) => one.line < line || one.end <= column);
    if (!layer) all.push(layer = { text: "", line: 0, end: 0, indices: [] });
    const gap = layer.line < line ? column : column - layer.end;
    layer.text += "\n".repeat(line - layer.line) + " ".repeat(gap) + CALL;
    Object.assign(layer, { line, end: column + CALL.length }).indices.push(index);
  });
  return all;
}

/** Maps ascending points of the module at `url`, by taking stacks in a script of the same name. */
export function probePositions(url: string, points: Point[]): (Origin | null)[] {
  const origins: (Origin | null)[] = [];
  const settings = Error as { stackTraceLimit?: number; prepareStackTrace?: unknown };
  const { stackTraceLimit, prepareStackTrace } = settings;
  Object.assign(settings, { stackTraceLimit: 2, prepareStackTrace: undefined });
  try {
    for (const { text, indices } of layers(points)) {
      let next = 0;
      const options = { filename: url, lineOffset: -1 };
      builtin("node:vm")!.runInThisContext(`$=>{\n${text}}`, options)((): void => {
        const found = /((?:file|https?):.*):(\d+):(\d+)\)?$/.exec(new Error().stack ?? "");
        origins[indices[next++]] = found && [found[1], Number(found[2]) - 1, Number(found[3]) - 1];
      });
    }
  } finally {
    Object.assign(settings, { stackTraceLimit, prepareStackTrace });
  }
  return origins;
}
