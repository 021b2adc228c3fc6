/** The result of a `node:module` load hook, rewritten. */
import type { LoadFnOutput, LoadHookContext, ModuleSource } from "node:module";
import type { Syntax } from "../rewrite/syntax_tree.ts";
import type { Transformer } from "./transform.ts";

/** The formats that hold code. Deno names none, and has taken the types out already. */
const SYNTAX: Record<string, Syntax | undefined> = {
  "unnamed": "js",
  "module": "js",
  "commonjs": "js",
  "typescript": "ts",
  "module-typescript": "ts",
  "commonjs-typescript": "ts",
};

/** Whether a hook is called for `require`. Some versions give the conditions as a set. */
export function isRequire({ conditions }: { conditions?: Iterable<string> }): boolean {
  return [...conditions ?? []].includes("require");
}

/** A hook's source, which may be bytes, as text. */
export function sourceText(source: ModuleSource): string {
  return typeof source === "string" ? source : new TextDecoder().decode(source);
}

/** `loaded` with new source, or as it is if it is no code of the program's own. */
export function rewriteResult(
  transformer: Transformer,
  { url, context, followsMaps }: { url: string; context: LoadHookContext; followsMaps: boolean },
  loaded: LoadFnOutput,
): LoadFnOutput {
  const syntax = SYNTAX[loaded.format ?? "unnamed"];
  if (!syntax || !loaded.source || context.importAttributes?.type || !transformer.selects(url)) {
    return loaded;
  }
  const source = sourceText(loaded.source);
  const code = transformer.transform({ source, url, syntax, followsMaps });
  return code === undefined ? loaded : { ...loaded, source: code };
}
