/** Tab completion of code and of places. */
import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { attempt, permitted } from "../../runtime/platform.ts";
import type { Target } from "../target.ts";
import type { Completer } from "../terminal.ts";
import type { Session } from "./state.ts";

// Only a chain of plain names is evaluated: pressing Tab must never call a function.
const CHAIN = /(?<![\w$.#])((?:[A-Za-z_$][\w$]*(?:\[\d+\])*\??\.)*)([A-Za-z_$][\w$]*)?$/;

/** The candidates that start with `end`, as a completer returns them. */
export function matching(candidates: string[], end: string): [string[], string] {
  const words = candidates.filter((word) =>
    word.startsWith(end) && /^[\p{ID_Continue}$]+$/u.test(word)
  );
  return [[...new Set(words)].sort(), end];
}

/** Completes members, or variables and `words`, or failing those globals. */
export function codeCompleter(target: Target, frame: number, words: string[] = []): Completer {
  const members = (owner: string): Promise<string[]> =>
    target.evaluate(frame, owner, "members").then((text) => text.split("\n"), () => []);
  return async (line) => {
    const match = CHAIN.exec(line);
    if (!match) return [[], ""];
    const [, chain, end = ""] = match;
    if (chain) return matching(await members(chain.replace(/\??\.$/, "")), end);
    const variables = await target.variables(frame).catch(() => []);
    const own = matching([...words, ...variables.map(([name]) => name)], end);
    return own[0].length > 0 || end === "" ? own : matching(await members("globalThis"), end);
  };
}

/** The folders and source files in the folder of a path that is being typed. */
function pathsBeside(end: string): string[] {
  const folder = end.slice(0, end.lastIndexOf("/") + 1), path = folder || ".";
  if (!permitted({ name: "read", path })) return [];
  return (attempt(() => readdirSync(path, { withFileTypes: true })) ?? []).flatMap((entry) => {
    if (/^(?:\.|node_modules$)/.test(entry.name)) return [];
    if (entry.isDirectory()) return `${folder}${entry.name}/`;
    return /\.[cm]?[jt]sx?$/.test(entry.name) ? `${folder}${entry.name}:` : [];
  });
}

/** Completes the program's functions, and with `withFiles` its files. */
export async function completePlace(
  { sources, files }: Session,
  end: string,
  withFiles: boolean,
): ReturnType<Completer> {
  const functions = await sources.functionNames(files);
  const paths = withFiles
    ? [...[...functions.keys()].map((file) => `${basename(file)}:`), ...pathsBeside(end)]
    : [];
  const words = new Set([...[...functions.values()].flat(), ...paths]);
  return [[...words].filter((word) => word.startsWith(end) && !/\p{Cc}/u.test(word)).sort(), end];
}
