/** The prompt's line. `readline` edits it, and the screen draws it. */
import { createInterface, type Interface, type Key } from "node:readline";
import { PassThrough } from "node:stream";
import { HISTORY_LINES, readHistory, remember } from "../history.ts";
import type { Completer } from "../terminal.ts";

/** An editor that draws nothing, and gives each finished line to `onLine`. */
export function lineEditor(onLine: (line: string) => void): Interface {
  return createInterface({
    input: new PassThrough(),
    output: new PassThrough().resume(),
    terminal: true,
    history: readHistory(),
    historySize: HISTORY_LINES,
  }).on("SIGTSTP", () => {}).on("line", (line: string): void => {
    remember(line);
    onLine(line);
  });
}

/** Empties the line. */
export function clearLine(editor: Interface): void {
  for (const name of ["e", "u"]) editor.write(null, { ctrl: true, name } as Key);
}

/** Adds what all completions share, and gives them if there is a choice. */
export async function completeLine(editor: Interface, complete?: Completer): Promise<string[]> {
  const [words = [], end = ""] =
    await complete?.(editor.line.slice(0, editor.cursor)).catch(() => undefined) ?? [];
  let shared = words[0] ?? "";
  while (!words.every((word) => word.startsWith(shared))) shared = shared.slice(0, -1);
  if (shared.length > end.length) editor.write(shared.slice(end.length));
  return words.length > 1 ? words : [];
}
