import { attempt, builtin } from "../../runtime/platform.ts";

/** A file's text, if it can be read. An import of `node:fs` would add 4 ms to each start of Deno. */
export function readText(path: string): string | undefined {
  return attempt(() => builtin("node:fs")!.readFileSync(path, "utf8"));
}
