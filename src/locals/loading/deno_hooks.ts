/** Hooks loading on Deno. */
import type { LoadFnOutput, LoadHookContext } from "node:module";
import { incomingMap, mapReference } from "../../runtime/incoming_map.ts";
import { toPath } from "../../runtime/paths.ts";
import { permitted } from "../../runtime/platform.ts";
import { exists } from "../../runtime/source_files.ts";
import { denoVersion } from "../../runtime/versions.ts";
import { commonJsPrototype, hookCompile } from "./common_js.ts";
import { dataFinder } from "./deno_data.ts";
import { isRequire, rewriteResult } from "./load_result.ts";
import { isListed, publishModules } from "./module_list.ts";
import { type OutermostHook, outermostHook } from "./outermost_hook.ts";
import { optsOut } from "./selection.ts";
import { denoProblem } from "./sound_hooks.ts";
import { createTransformer, type Transformer, warnUnchanged } from "./transform.ts";

/** For a file that is not there Deno gives no source, and fails only after the hooks. */
export function isMissing(url: string, loaded: LoadFnOutput): boolean {
  if (typeof loaded.source === "string" || !url.startsWith("file:")) return false;
  const path = toPath(url);
  return permitted({ name: "read", path }) && !exists(path);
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
  source: string,
): string | undefined {
  if (!transformer.selects(url) || optsOut(source)) return undefined;
  if (!mapReference(source)?.startsWith("data:")) {
    return transformer.transform({ source, url, syntax: "js", followsMaps: false });
  }
  warnUnchanged(url, "Deno would misplace the lines of transpiled code that require() loads");
  return undefined;
}

/**
 * With any load hook, Deno's `require` passes over `require.extensions`, and so compiles JSON and
 * addons as JavaScript, and runs an ES module a second time. The hook is therefore away until the
 * file's own loader has been chosen.
 */
export function hideFromRequire(hook: OutermostHook): void {
  const prototype = commonJsPrototype();
  const load = prototype.load;
  prototype.load = function (path): unknown {
    if (this.loaded) return load.call(this, path);
    // Deno looks for hooks and then sets `paths`, before it runs anything of the program's.
    Object.defineProperty(this, "paths", {
      configurable: true,
      enumerable: true,
      set(value: unknown): void {
        Object.defineProperty(this, "paths", { value, writable: true });
        hook.resume();
      },
    });
    hook.suspend();
    try {
      return load.call(this, path);
    } finally {
      hook.resume();
    }
  };
}

/** Rewrites the modules that load from now on. Throws on a version that does not allow it. */
export function hookDeno(): void {
  const version = denoVersion()!;
  const problem = denoProblem(version);
  if (problem) throw new Error(problem);
  const transformer = createTransformer();
  const modules = new Set<string>();
  publishModules(modules);
  const isData = dataFinder(version);
  const hook = outermostHook((url, context, nextLoad): LoadFnOutput => {
    const loaded = nextLoad(url, context);
    if (isListed(url) && !isMissing(url, loaded)) modules.add(url);
    // Another hook leads `require` here after all. What it loads is rewritten as it is compiled.
    if (isRequire(context)) return loaded;
    if (isData(url, context, loaded) || hasCutAlias(url, loaded)) return leftToDeno(loaded);
    return rewriteImported(transformer, url, context, loaded);
  });
  hideFromRequire(hook);
  hookCompile((source, url) => rewriteRequired(transformer, url, source));
}
