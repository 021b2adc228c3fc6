/** What every bundler's hook does with a module's source. */
import { pathToFileURL } from "node:url";
import { digest } from "../locals/loading/digest.ts";
import { fileSelector, isRewritten, optsOut } from "../locals/loading/selection.ts";
import { rewrite, type RewriteOutput } from "../locals/rewrite/rewrite.ts";
import { syntaxOf } from "../locals/rewrite/syntax_of.ts";
import { notifyOnce } from "../records/failures.ts";
import { toPath } from "../runtime/paths.ts";
import { readSourceFile } from "../runtime/source_files.ts";
import { projectPath, showAsDependency } from "../stacks/project_path.ts";
import type { Build, Options } from "./build.ts";
import { forBundler, isOwnModule, startSpecifier } from "./own_modules.ts";

/** Chooses modules and rewrites them. */
export interface ModuleTransformer {
  /** Whether `transform` may change the module with this ID. */
  selects(id: string): boolean;
  /**
   * The new code and the map of this step, or `undefined` for a module that stays as it is. `map`
   * leads from `source` to what was written, if a compiler came first. Never throws.
   */
  transform(source: string, id: string, build: Build, map?: string): RewriteOutput | undefined;
}

const pathOf = (id: string): string => toPath(id.replace(/\?.*$/, ""));

function writtenText(path: string, map: string): string | undefined {
  return JSON.parse(map).sourcesContent?.[0] ?? readSourceFile(path);
}

function globs(options: Options, key: "include" | "exclude"): string {
  const list = [options[key] ?? []].flat();
  if (list.every((glob) => typeof glob === "string")) return list.join();
  throw new TypeError(`Cannot set ${key}: expected a glob or a list of globs, got ${options[key]}`);
}

/** A transformer for the plugin's options. Throws if one is wrong. */
export function moduleTransformer(options: Options): ModuleTransformer {
  for (const [key, value] of Object.entries(options)) {
    if (!["include", "exclude", "source"].includes(key)) {
      throw new TypeError(`Cannot set ${key}: expected include, exclude or source`);
    }
    if (key === "source" && value !== undefined && typeof value !== "boolean") {
      throw new TypeError(`Cannot set source: expected true or false, got ${value}`);
    }
  }
  const isChosen = fileSelector(globs(options, "include"), globs(options, "exclude"));
  const isProgram = (id: string): boolean =>
    !/[?&](?:raw|url|worker|sharedworker)\b/.test(id) && isChosen(pathOf(id));

  function rewritten(source: string, url: string, build: Build, map?: string): RewriteOutput {
    const hasSource = options.source ?? !(build.browser && build.production);
    const text = !hasSource ? undefined : map ? writtenText(url, map) : source;
    if (url.includes("/node_modules/")) showAsDependency(url);
    const file = projectPath(url);
    return rewrite({
      source,
      url,
      syntax: syntaxOf(url),
      inputMap: map ? { json: map, url: pathToFileURL(url).href } : undefined,
      emitMap: true,
      ownMapOnly: true,
      start: startSpecifier(url, build),
      ...!build.mapsStacks && {
        tag: digest(file, source).slice(0, 8),
        built: { file, text, keepsDeclarations: build.served },
      },
    });
  }

  return {
    selects: (id) => isProgram(id) || isOwnModule(pathOf(id)),
    transform(source: string, id: string, build: Build, map?: string): RewriteOutput | undefined {
      const url = pathOf(id);
      if (isOwnModule(url)) return forBundler(source, url, build);
      if (!isProgram(id) || optsOut(source) || isRewritten(source)) return undefined;
      try {
        return rewritten(source, url, build, map);
      } catch (failure) {
        notifyOnce(`${url} is built unchanged, so its variables are not shown`, failure);
        return undefined;
      }
    },
  };
}
