/** Finds the source map of a script, which each runtime keeps somewhere else. */
import remapping from "@jridgewell/remapping";
import { type SourceMapSegment, TraceMap } from "@jridgewell/trace-mapping";
import { eachChild, type Node } from "../../locals/rewrite/syntax_tree.ts";
import { incomingMap } from "../../runtime/incoming_map.ts";
import { toPath } from "../../runtime/paths.ts";
import { attempt } from "../../runtime/platform.ts";
import { readSourceFile } from "../../runtime/source_files.ts";
import type { Origin, Point } from "./agent/probe_positions.ts";
import type { Engine } from "./engine.ts";
import type { ScriptParsed } from "./protocol.ts";

function pointsOf(program: Node): Point[] {
  const points = new Map<number, Point>();
  const visit = (node: Node): void => {
    const { start, end } = node.loc;
    points.set(node.start, [start.line - 1, start.column]);
    if (node.type === "BlockStatement") points.set(node.end - 1, [end.line - 1, end.column - 1]);
    eachChild(node, visit);
  };
  eachChild(program, visit);
  return [...points].sort(([a], [b]) => a - b).map(([, point]) => point);
}

async function probedMap(engine: Engine, url: string, program: Node): Promise<TraceMap> {
  const points = pointsOf(program);
  const origins = await engine.unobserved(() =>
    engine.ask<(Origin | null)[]>(`probePositions(...${JSON.stringify([url, points])})`)
  );
  const sources: string[] = [];
  const mappings = Array.from({ length: program.loc.end.line }, (): SourceMapSegment[] => []);
  origins.forEach((origin, index) => {
    if (!origin) return;
    const [[line, column], [file, ...place]] = [points[index], origin];
    if (!sources.includes(file)) sources.push(file);
    mappings[line].push([column, sources.indexOf(file), ...place]);
  });
  return new TraceMap({ version: 3, names: [], sources, mappings });
}

/** Bun's own map names its source wrongly, and stops at a file that has a map in turn. */
function bunMap(json: string, url: string, onDisk: string): TraceMap {
  const own = { ...JSON.parse(json), sources: [url], sourcesContent: [onDisk] };
  const earlier = incomingMap(onDisk, url);
  if (!earlier) return new TraceMap(own);
  const whole = remapping(own, (_, context) => {
    if (context.depth > 1) return null;
    context.source = earlier.url;
    return earlier.json;
  });
  return new TraceMap(whole.toString());
}

/** The map from a script to what the user wrote; `undefined` if their lines are the same. */
export async function scriptMap(
  engine: Engine,
  { url, sourceMapURL }: ScriptParsed,
  source: string,
  program: Node,
): Promise<TraceMap | undefined> {
  const onDisk = readSourceFile(toPath(url)) ?? "";
  const comment = sourceMapURL ? `//# sourceMappingURL=${sourceMapURL}` : source;
  const found = attempt(() => incomingMap(comment, url));
  if (found) {
    return attempt(() =>
      engine.runtime === "bun" && comment.includes("=data:")
        ? bunMap(found.json, url, onDisk)
        : new TraceMap(found.json, found.url)
    );
  }
  if (engine.runtime !== "deno" || source === onDisk) return undefined;
  return await probedMap(engine, url, program);
}
