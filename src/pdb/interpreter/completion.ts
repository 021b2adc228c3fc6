/** Tab completion of code. */
import type { Target } from "../target.ts";
import type { Completer } from "../terminal.ts";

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
