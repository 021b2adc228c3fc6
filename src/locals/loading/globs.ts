/** Comma-separated globs over absolute paths. */
import { absolutePath, HOST_PATHS, type PathRules, toPath } from "../../runtime/paths.ts";
import { globPattern } from "../../stacks/glob_pattern.ts";

/**
 * Tests whether a path, or a folder above it, matches one of the globs. A relative glob starts from
 * the working directory, unless its first character is `*`. On Windows a backslash is a slash, and
 * case does not count.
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
      new RegExp(`^${globPattern(glob.replace(/\/$/, ""))}(?:/|$)`, rules.windows ? "i" : "")
    );
  return (path) => patterns.some((pattern) => pattern.test(path));
}
