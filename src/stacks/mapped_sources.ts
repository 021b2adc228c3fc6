/** Finds the file and the text of a source that a map names. */
import { bundledPath, isBundlerUrl, tidyBundlerUrl } from "../runtime/bundler_urls.ts";
import { fileStamp } from "../runtime/file_stamp.ts";
import { loadedModules } from "../runtime/loaded_modules.ts";
import { isAbsolute, joinPath, mainModule, parentOf } from "../runtime/paths.ts";
import { exists } from "../runtime/source_files.ts";
import { type FileMap, fileMap, type MappedSource } from "../runtime/source_maps.ts";
import { boundedCache } from "./bounded_cache.ts";
import { isAsLoaded } from "./loaded_files.ts";
import { packageRoot } from "./project_path.ts";

const MAX_BUNDLES = 64;

/** A bundler's names start from the folder that was built, which the map does not name. */
function search(name: string, bundle: string): string {
  const path = bundledPath(name);
  if (isAbsolute(path)) return path;
  for (let folder = parentOf(bundle); folder !== ""; folder = parentOf(folder)) {
    if (exists(joinPath(folder, path))) return joinPath(folder, path);
    if (folder === packageRoot(bundle)) break;
  }
  return joinPath(packageRoot(bundle), path);
}

const located = boundedCache(256, (key): string => search(...key.split("\0") as [string, string]));
const locate = (name: string, bundle: string): string => located(`${name}\0${bundle}`);

/** A source as a file. */
export function asFile<Source extends MappedSource>(source: Source, compiled: string): Source {
  return isBundlerUrl(source.file) ? { ...source, file: locate(source.file, compiled) } : source;
}

/** The map of a compiled file. The map of a later build would give lines that never ran. */
export const mapOf: (path: string) => FileMap | undefined = boundedCache(64, (path) => {
  const stamp = /\.[cm]?js$/.test(path) ? fileStamp(path) : undefined;
  return stamp && isAsLoaded(path, stamp) ? fileMap(path) : undefined;
});

function sourceIn(compiled: string, name: string): MappedSource | undefined {
  const source = mapOf(compiled)?.sources
    .find(({ file }) => (isBundlerUrl(file) ? tidyBundlerUrl(file) : file) === name);
  return source && asFile(source, compiled);
}

function fromBundle(name: string): MappedSource {
  const bundles = loadedModules().modules
    .filter((path) => /\.[cm]?js$/.test(path) && !path.includes("node_modules"));
  const main = mainModule();
  for (const bundle of [main ?? "", ...bundles.slice(0, MAX_BUNDLES)]) {
    const source = sourceIn(bundle, name);
    if (source) return source;
  }
  return { file: main && isAbsolute(main) ? locate(name, main) : name, text: undefined };
}

/**
 * The source of a frame that the runtime has mapped by itself, and so names no compiled file. The
 * entry's map has the text that was built, where the file is gone or was edited since.
 */
export const mappedSource: (file: string) => MappedSource | undefined = boundedCache(
  128,
  (file): MappedSource | undefined => {
    if (isBundlerUrl(file)) return fromBundle(file);
    const main = mainModule();
    return main === undefined || main === file ? undefined : sourceIn(main, file);
  },
);
