/** Comma-separated globs over absolute paths. */
import { absolutePath, HOST_PATHS, type PathRules, toPath } from "../../runtime/paths.ts";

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
 * the working directory, unless its first character is `*`. On Windows a backslash is a slash, and case does not count.
 */
export function globMatcher(
  list: string | undefined,
  rules: PathRules = HOST_PATHS,
): (path: string) => boolean {
  const patterns = (list ?? "").split(/,(?![^{}]*\})/)
    .map((glob) => toPath(glob.trim(), rules))
    .filter((glob) => glob !== "")
    .map((glob) =>
      glob.startsWith("*") ? `**/${glob.replace(/^\*\*\//, "")}` : absolutePath(glob, rules)
    )
    .map((glob) =>
      new RegExp(`^${toPattern(glob.replace(/\/$/, ""))}(?:/|$)`, rules.windows ? "i" : "")
    );
  return (path) => patterns.some((pattern) => pattern.test(path));
}
