const WILDCARDS: Record<string, string | undefined> = {
  "**/": "(?:.*/)?",
  "/**": "(?:/.*)?",
  "**": ".*",
  "*": "[^/]*",
  "?": "[^/]",
};

/** The source of a regular expression for a glob with `*`, `**`, `?` and `{a,b}`. */
export function globPattern(glob: string): string {
  return glob.replace(/\*\*\/|\/\*\*$|\*\*|\{[^{}]*\}|[^\w/]/g, (token): string => {
    if (token.length === 1 || token[0] !== "{") return WILDCARDS[token] ?? `\\${token}`;
    return `(?:${token.slice(1, -1).split(",").map(globPattern).join("|")})`;
  });
}
