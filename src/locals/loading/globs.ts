/** Comma-separated globs over absolute paths. */
import { absolutePath } from "../../runtime/paths.ts";

const TOKENS = /\*\*\/|\*\*|\{[^{}]*\}|[^\w/]/g;

const WILDCARDS: Record<string, string | undefined> = {
  "**/": "(?:.*/)?",
  "**": ".*",
  "*": "[^/]*",
  "?": "[^/]",
};

function toPattern(glob: string): string {
  return glob.replace(TOKENS, (token: string): string => {
    const isChoice = token.length > 1 && token.startsWith("{");
    if (isChoice) return `(?:${token.slice(1, -1).split(",").map(toPattern).join("|")})`;
    return WILDCARDS[token] ?? `\\${token}`;
  });
}

/**
 * Tests whether a path, or a folder above it, matches one of the globs. A relative glob starts from
 * the working directory, unless its first character is `*`.
 */
export function globMatcher(list: string | undefined): (path: string) => boolean {
  const patterns = (list ?? "").split(/,(?![^{}]*\})/)
    .map((glob) => glob.trim())
    .filter((glob) => glob !== "")
    .map((glob) => glob.startsWith("*") ? `**/${glob.replace(/^\*\*\//, "")}` : absolutePath(glob))
    .map((glob) => new RegExp(`^${toPattern(glob.replace(/\/$/, ""))}(?:/|$)`));
  return (path) => patterns.some((pattern) => pattern.test(path));
}
