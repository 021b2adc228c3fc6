/** Tells from its text whether a module may be written for `deno serve`. Only running it can confirm. */

const DEFAULT_EXPORT =
  /\bexport\s+default(?![\w$])(?!\s*(?:async\s+)?function\b|\s*class\b)|\bexport\s*\{[^}]{0,2000}\bdefault\s*[,}]/;
const COMMENT_LINE = /^[ \t]*(?:\/\/|\/\*|\* ).*/gm;
const LISTENS = /\b(?:serve|listen)(?:Tls)?\s*\(/;

/** Whether the module has a default export that may have `fetch`, and starts no server itself. */
export function mayExportServer(source: string): boolean {
  const code = source.replace(COMMENT_LINE, "");
  return DEFAULT_EXPORT.test(code) && !LISTENS.test(code);
}
