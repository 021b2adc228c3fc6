/** Rewrites a module so that each function hands its variables to the store when an error passes. */
import { GENERATED_PREFIX } from "../../captures/code_map.ts";
import { toPath } from "../../runtime/paths.ts";
import type { RuntimeName } from "../../runtime/platform.ts";
import { builtFooter, builtHeader } from "./built_code.ts";
import { columnShifts } from "./column_shifts.ts";
import { footer, testFooter } from "./generated_code.ts";
import { keepInferredNames } from "./inferred_names.ts";
import { insertionsOf, inTextOrder, withInsertions } from "./insertions.ts";
import { asWritten, throughMap } from "./original_source.ts";
import { type Built, Plan } from "./plan.ts";
import { mapThrough, mapToSource } from "./source_map.ts";
import { startImport } from "./start_import.ts";
import { parseProgram, type Syntax } from "./syntax_tree.ts";
import { walkModule } from "./walk_module.ts";

/** A module to rewrite. */
export interface RewriteInput {
  source: string;
  /** The module's path or URL, as stacks name it. */
  url: string;
  syntax: Syntax;
  /** The source map, as JSON, if the code was transpiled and the runtime's stacks follow its map. */
  inputMap?: { json: string; url: string };
  /** Whether to make a source map. */
  emitMap: boolean;
  /** The map is to lead only to `source`, since a bundler joins the maps by itself. */
  ownMapOnly?: boolean;
  /** The runtime that will run the code. Each reads other parts of it. */
  host?: RuntimeName;
  /** Letters and digits by which the text of a function tells its module. */
  tag?: string;
  /** A module to import first, where no preload has made the store. */
  start?: string;
  /** For a module that goes into a bundle. It needs `start` and `tag`. */
  built?: Built;
}

/** The new code has every token on its old line. The map leads to the first source. */
export interface RewriteOutput {
  code: string;
  map?: string;
}

/** Rewrites one module. Throws if it cannot be parsed, or cannot be rewritten safely. */
export function rewrite(input: RewriteInput): RewriteOutput {
  const { source, url, syntax, inputMap, emitMap, host = "other", tag = "", built } = input;
  if (source.includes(GENERATED_PREFIX)) {
    throw new SyntaxError(`it has a name that starts with ${GENERATED_PREFIX}`);
  }
  const original = inputMap ? throughMap(inputMap.json, inputMap.url) : asWritten(toPath(url));
  const plan = new Plan({
    text: source,
    source: original,
    typescript: syntax !== "js",
    host,
    tag,
    built,
  });
  const program = parseProgram(source, syntax);
  walkModule(program, plan);

  const planned = insertionsOf(plan, program);
  if (input.start) {
    const [offset, text] = startImport(program, source, toPath(url), input.start);
    // Ahead of all else, which may have been placed at the end of the line above.
    const first = planned.reduce((least, one) => Math.min(least, one.offset), offset);
    planned.push({ offset: first, text: text + (built ? builtHeader(plan) : ""), opens: true });
  }
  const insertions = inTextOrder(planned);
  if (host !== "bun" && !built) keepInferredNames(insertions, plan.anonymousEnds);
  const shifts = columnShifts(source, insertions);
  if (!emitMap) plan.map.shifts = shifts;
  const last = built
    ? builtFooter(plan, tag)
    : footer(plan.map, [...plan.topLevel], plan.pointFrames);
  const code = `${withInsertions(source, insertions)}\n${last}${
    plan.hasTests ? testFooter() : ""
  }\n`;
  if (!emitMap) return { code };
  const map = original.map && !input.ownMapOnly
    ? mapThrough(original.map, source, shifts)
    : mapToSource(source, url, shifts, !inputMap);
  return { code, map };
}
