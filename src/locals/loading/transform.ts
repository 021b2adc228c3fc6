/** What every runtime's hook does with a module's source. */
import { notifyOnce } from "../../records/failures.ts";
import { incomingMap, mapReference } from "../../runtime/incoming_map.ts";
import { toPath } from "../../runtime/paths.ts";
import { builtin, runtime } from "../../runtime/platform.ts";
import { noteLoad } from "../../stacks/loaded_files.ts";
import { rewrite } from "../rewrite/rewrite.ts";
import type { Syntax } from "../rewrite/syntax_tree.ts";
import { rememberModule } from "../unseen/bun_originals.ts";
import { digest } from "./digest.ts";
import { flatMap } from "./flat_map.ts";
import { openCache, remembered } from "./remembered.ts";
import { fileSelector, isRewritten, optsOut } from "./selection.ts";

/** A module as a hook gets it. */
export interface LoadedModule {
  source: string;
  /** Its URL or path, as stacks name it. */
  url: string;
  syntax: Syntax;
  /** Whether the runtime's stacks follow a source map in the code that the hook gives back. */
  followsMaps: boolean;
}

/** Chooses modules and rewrites them. */
export interface Transformer {
  /** Whether the file at a path or URL is one to rewrite. */
  selects(location: string): boolean;
  /** The new code, or `undefined` for a module that is to load unchanged. Never throws. */
  transform(module: LoadedModule): string | undefined;
}

/** Says once that a file loads unchanged, and why. */
export function warnUnchanged(url: string, reason: unknown): void {
  notifyOnce(`${toPath(url)} loads unchanged, so its variables are not shown`, reason);
}

function withMap(code: string, map: string | undefined): string {
  if (map === undefined) return code;
  const encoded = builtin("node:buffer")!.Buffer.from(map).toString("base64");
  return `${code}//# sourceMappingURL=data:application/json;base64,${encoded}\n`;
}

/** The new map takes its place, and the runtime would read through both at every start. */
function withoutMap(source: string): string {
  const start = source.lastIndexOf("//# sourceMappingURL=data:");
  return start < 0 || source.slice(start).trimEnd().includes("\n")
    ? source
    : source.slice(0, start);
}

function rewritten({ source, url, syntax, followsMaps }: LoadedModule, tag: string): string {
  // An inline map is a part of the source, so a warm start need not decode it.
  const isInline = followsMaps && mapReference(source)?.startsWith("data:");
  const mapFile = followsMaps && !isInline ? incomingMap(source, url) : undefined;
  const inputs = [syntax, mapFile?.json ?? "", source];
  return remembered(`${runtime} ${followsMaps} ${url}`, inputs, (): string => {
    const inputMap = flatMap(isInline ? incomingMap(source, url) : mapFile);
    const { code, map } = rewrite({
      source: isInline && inputMap ? withoutMap(source) : source,
      url,
      syntax,
      inputMap,
      emitMap: followsMaps,
      host: runtime,
      tag,
    });
    return withMap(code, map);
  });
}

/** A transformer with the settings of the environment as it is now. */
export function createTransformer(): Transformer {
  openCache();
  return {
    selects: fileSelector(),
    transform(module: LoadedModule): string | undefined {
      noteLoad(toPath(module.url));
      if (optsOut(module.source) || isRewritten(module.source)) return undefined;
      try {
        if (runtime !== "bun") return rewritten(module, "");
        const { source, syntax, url } = module;
        const tag = digest(url, source).slice(0, 8);
        const code = rewritten(module, tag);
        rememberModule(tag, { source, rewritten: code, syntax });
        return code;
      } catch (failure) {
        warnUnchanged(module.url, failure);
        return undefined;
      }
    },
  };
}
