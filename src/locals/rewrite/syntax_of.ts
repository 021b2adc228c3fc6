import type { Syntax } from "./syntax_tree.ts";

/** What a file is written in, by its extension. */
export function syntaxOf(path: string): Syntax {
  return path.endsWith(".tsx") ? "tsx" : /\.[cm]?ts$/.test(path) ? "ts" : "js";
}
