/**
 * What a source says about the files that it imports. Patterns find it, because a parse would undo
 * the cache's gain, and a match inside a comment or a string only makes a hook more careful.
 */

/** A specifier that is written as a literal. */
export interface Import {
  specifier: string;
  /** The function that loads it while the importer runs; none for a statement. */
  call?: "import" | "require";
}

const LITERAL_IMPORT = /\b(?:from|import|(import|require)\s*\()\s*["'`]([^"'`\n]{1,512})["'`]/g;
const TYPED_IMPORT =
  /["'`]([^"'`\n]{1,512})["'`]\s*(?:,\s*\{\s*)?(?:with|assert)\s*(?::\s*)?\{\s*["']?type\b/g;
const TYPED_REQUIRE = /\brequire\s*\(\s*["'`]([^"'`\n]{1,512})["'`]\s*,\s*\{\s*["']?type\b/g;
const TYPED_CALL =
  /\bimport\s*\((?!\s*["'][^"'\n]*["']\s*[,)])[^;]{0,300}?\b(?:with|assert)["']?\s*:\s*\{\s*["']?type\b/;
const MACRO = /\b(?:with|assert)\s*\{\s*["']?type["']?\s*:\s*["']macro["']|\bfrom\s*["']macro:/;
const PLUGIN = /\bBun\s*\.\s*plugin\b|\bplugin\b[^;"']{0,200}["']bun["']/;

/** Every import and `require` of a literal. */
export function importsOf(source: string): Import[] {
  return [...source.matchAll(LITERAL_IMPORT)]
    .map(([, call, specifier]) => ({ specifier, call: call as Import["call"] }));
}

/** The specifiers that are imported `with { type }`: as text, as a file, or as a macro. */
export function typedImportsOf(source: string): string[] {
  return [...source.matchAll(TYPED_IMPORT), ...source.matchAll(TYPED_REQUIRE)].map((match) =>
    match[1]
  );
}

/** Whether an `import()` of a computed specifier names a type. */
export function callsTypedImport(source: string): boolean {
  return TYPED_CALL.test(source);
}

/** Bun works out a macro's arguments from constants, which the rewrite would hide from it. */
export function importsMacro(source: string): boolean {
  return MACRO.test(source);
}

/** Whether the code may add a plugin of its own when it runs. */
export function addsPlugin(source: string): boolean {
  return PLUGIN.test(source);
}
