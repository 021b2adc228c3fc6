/** Choosing the variables and modules to show. */
import { type LiveFrame, moduleVariables, type Variable } from "../captures/captured_locals.ts";
import { config, limits } from "../core/state.ts";
import { addedGlobalNames } from "../runtime/added_globals.ts";
import { loadedModules } from "../runtime/loaded_modules.ts";
import { toPath } from "../runtime/paths.ts";
import { isOwnFile } from "../stacks/frame_origin.ts";
import { packageName, projectPath } from "../stacks/project_path.ts";
import { kindOf, ownEntries, readData } from "../values/members.ts";

/** A frame of a block. */
export interface BlockFrame extends LiveFrame {
  /** All its variables, where some of them are shown under `locals():` instead. */
  inScope?: readonly Variable[];
}

/** Some variables, and the warning for those that were asked for in vain. */
export interface Selection {
  variables: readonly Variable[];
  warning?: string;
}

/** The members of an object that a caller passed as its variables. */
export function variablesOf(locals: unknown): Variable[] {
  return typeof locals === "object" && locals !== null ? ownEntries(locals) : [];
}

/** The top-level variables of the module `file`, then what the program added to the global object. */
export function globalVariables(file: string | undefined): Variable[] {
  const enumerable = new Map(ownEntries(globalThis));
  const added = addedGlobalNames().map((name): Variable => [
    name,
    enumerable.has(name) ? enumerable.get(name) : readData(globalThis, name),
  ]);
  return [...moduleVariables(file), ...added];
}

/** The variables with the given names, or all of them when no list of names is given. */
export function select(variables: readonly Variable[], names?: readonly string[]): Selection {
  if (typeof names !== "string" && kindOf(names) !== "list") return { variables };
  const wanted = new Set<string>(typeof names === "string" ? [names] : names);
  const found = variables.filter(([name]) => wanted.has(name));
  for (const [name] of found) wanted.delete(name);
  if (wanted.size === 0) return { variables: found };
  const warning = `${wanted.size} variables not assigned: ${[...wanted].join(", ")}`;
  return { variables: found, warning };
}

/** Whether a variable of that name and value is in a list. */
export function isAmong([name, value]: Variable, variables: readonly Variable[] = []): boolean {
  return variables.some((other) => other[0] === name && Object.is(other[1], value));
}

/**
 * Chooses the `locals():` of a block, and takes them out of the frame that caught the error, so that
 * none is printed twice. A failed call's `args` stay with its frame, where that has them.
 */
export function reporterLocals(
  frames: BlockFrame[],
  own: readonly Variable[],
  args: readonly Variable[],
  names: readonly string[] | undefined,
): Selection {
  const catcher = frames.findLast((frame) => frame.catching);
  const missing = args.filter((arg) => !frames.some((frame) => isAmong(arg, frame.variables)));
  const inTry = names ? catcher?.variables ?? [] : [];
  const locals = [...new Map([...missing, ...inTry, ...own])];
  if (catcher) {
    if (!names) catcher.inScope = catcher.variables;
    catcher.variables = names ? [] : catcher.variables?.filter((one) => !isAmong(one, locals));
  }
  return select(locals, names);
}

/** The loaded modules, one to a line, then notes in brackets on what the list lacks. */
export function moduleLines(most: number = config.MAX_ITEMS): string[] {
  const { modules, note } = loadedModules();
  const names = modules.map((module) => {
    const path = toPath(module);
    if (isOwnFile(path)) return "@x/debug";
    const inPackage = packageName(path);
    return inPackage ? `npm:${inPackage}` : limits().redactor.maskText(projectPath(path));
  });
  const lines = [...new Set(names)];
  const cut = lines.splice(most).length;
  if (cut > 0) lines.push(`[${cut} more; raise MAX_ITEMS]`);
  return note === undefined ? lines : [...lines, `[${note}]`];
}
