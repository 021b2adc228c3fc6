/** What every bundler's hook does with a module's source. */
import { STORE_KEY } from "../captures/code_map.ts";
import { fileSelector, optsOut } from "../locals/loading/selection.ts";
import { rewrite, type RewriteOutput } from "../locals/rewrite/rewrite.ts";
import type { Syntax } from "../locals/rewrite/syntax_tree.ts";
import { notifyOnce } from "../records/failures.ts";
import { toPath } from "../runtime/paths.ts";
import type { Build, Options } from "./build.ts";

/** Chooses modules and rewrites them. */
export interface ModuleTransformer {
  /** Whether `transform` may change the module with this ID. */
  selects(id: string): boolean;
  /** The new code and its map, or `undefined` for a module that stays as it is. Never throws. */
  transform(source: string, id: string, build: Build): RewriteOutput | undefined;
}

const EXTENSION = import.meta.url.slice(-3);

/** The path of the module that starts the library in the built program. */
export function startFile({ browser }: Pick<Build, "browser">): string {
  const name = `./start_${browser ? "browser" : "server"}${EXTENSION}`;
  return toPath(new URL(name, import.meta.url).href);
}

const pathOf = (id: string): string => toPath(id.replace(/\?.*$/, ""));

function syntaxOf(path: string): Syntax {
  return path.endsWith(".tsx") ? "tsx" : /\.[cm]?ts$/.test(path) ? "ts" : "js";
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
  const selects = (id: string): boolean =>
    !/[?&](?:raw|url|worker|sharedworker)\b/.test(id) && isChosen(pathOf(id));
  return {
    selects,
    transform(source: string, id: string, build: Build): RewriteOutput | undefined {
      if (!selects(id) || optsOut(source) || source.includes(STORE_KEY)) return undefined;
      const url = pathOf(id);
      try {
        return rewrite({
          source,
          url,
          syntax: syntaxOf(url),
          emitMap: true,
          start: startFile(build),
        });
      } catch (failure) {
        notifyOnce(`${url} is built unchanged, so its variables are not shown`, failure);
        return undefined;
      }
    },
  };
}
