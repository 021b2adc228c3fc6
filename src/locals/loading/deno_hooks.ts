/** Hooks loading on Deno. */
import type { LoadFnOutput, LoadHookContext } from "node:module";
import { toPath } from "../../runtime/paths.ts";
import { builtin, permitted } from "../../runtime/platform.ts";
import { exists } from "../../runtime/source_files.ts";
import { incomingMap, mapReference } from "../../runtime/incoming_map.ts";
import { rewriteResult } from "./load_result.ts";
import { isListed, publishModules } from "./module_list.ts";
import { optsOut } from "./selection.ts";
import { createTransformer, type Transformer, warnUnchanged } from "./transform.ts";

/** For a file that is not there Deno gives no source, and fails only after the hooks. */
function isMissing(url: string, loaded: LoadFnOutput): boolean {
  if (typeof loaded.source === "string" || !url.startsWith("file:")) return false;
  const path = toPath(url);
  return permitted({ name: "read", path }) && !exists(path);
}

/** Deno hands hooks WebAssembly as text, and TypeScript transpiled even where text was asked for. */
function arrivesSpoilt(url: string, context: LoadHookContext, { source }: LoadFnOutput): boolean {
  if (context.importAttributes?.type === "text") return /\.(?:[cm]?ts|[jt]sx)$/.test(toPath(url));
  return typeof source === "string" && source.startsWith("\0asm");
}

/** For hooks, Deno transpiles `import Z = A.B.C` to `const Z = A.B`. */
function hasCutAlias(url: string, { source }: LoadFnOutput): boolean {
  if (typeof source !== "string" || !/\bconst [\w$]+ = [\w$]+\.[\w$]+;/.test(source)) return false;
  return /\bimport [\w$]+ ?= ?[\w$]+\.[\w$]+\./.test(incomingMap(source, url)?.json ?? "");
}

/** Given no source, Deno loads a module as it would without hooks. */
function leftToDeno(loaded: LoadFnOutput): LoadFnOutput {
  return { ...loaded, source: null as never };
}

/** A script that the rewriter refused may have a syntax error, which Deno words its own way. */
function rewriteImported(
  transformer: Transformer,
  url: string,
  context: LoadHookContext,
  loaded: LoadFnOutput,
): LoadFnOutput {
  const result = rewriteResult(transformer, { url, context, followsMaps: true }, loaded);
  const refused = result === loaded && /\.m?js$/.test(url) && !context.importAttributes?.type &&
    transformer.selects(url) && !optsOut(String(loaded.source));
  return refused ? leftToDeno(loaded) : result;
}

/** On what `require` loads, Deno uses the inline map of the file on disk, and no other. */
function rewriteRequired(
  transformer: Transformer,
  url: string,
  context: LoadHookContext,
  loaded: LoadFnOutput,
): LoadFnOutput {
  const source = String(loaded.source);
  if (!transformer.selects(url) || optsOut(source)) return loaded;
  if (!mapReference(source)?.startsWith("data:")) {
    return rewriteResult(transformer, { url, context, followsMaps: false }, loaded);
  }
  warnUnchanged(url, "Deno would misplace the lines of transpiled code that require() loads");
  return loaded;
}

/** Rewrites the modules that load from now on. */
export function hookDeno(): void {
  const { registerHooks } = builtin("node:module")!;
  if (!registerHooks) throw new Error("this version of Deno has no module.registerHooks");
  const transformer = createTransformer();
  const modules = new Set<string>();
  publishModules(modules);
  registerHooks({
    load(url, context, nextLoad): LoadFnOutput {
      const loaded = nextLoad(url, context);
      if (isListed(url) && !isMissing(url, loaded)) modules.add(url);
      if (arrivesSpoilt(url, context, loaded) || hasCutAlias(url, loaded)) {
        return leftToDeno(loaded);
      }
      const rewriteModule = context.conditions?.includes("require")
        ? rewriteRequired
        : rewriteImported;
      return rewriteModule(transformer, url, context, loaded);
    },
  });
}
