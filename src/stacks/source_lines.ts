/** The source that ran, which after an edit or a deploy is not the file's. */
import { fileStamp } from "../runtime/file_stamp.ts";
import { mapReference } from "../runtime/incoming_map.ts";
import { runtime } from "../runtime/platform.ts";
import { readSourceFile } from "../runtime/source_files.ts";
import { setBounded } from "./bounded_cache.ts";
import { builtFiles } from "./built_files.ts";
import { splitLines } from "./line_breaks.ts";
import { isAsLoaded, loadedStamp } from "./loaded_files.ts";

const FILES = 32;

interface Source {
  text: string | undefined;
  lines?: string[];
  stamp?: string;
}

const fromMaps = new Map<string, Source>();
const fromDisk = new Map<string, Source>();

/** Notes the source that a map carries, as its file may be newer or may not have been shipped. */
export function offerSource(path: string, text: string): void {
  const plain = text.startsWith("\uFEFF") ? text.slice(1) : text;
  if (fromMaps.get(path)?.text !== plain) setBounded(fromMaps, 4 * FILES, path, { text: plain });
}

function builtIn(path: string): Source | undefined {
  const text = builtFiles.texts.get(path)?.();
  return text === undefined ? undefined : { text };
}

function onDisk(path: string): Source | undefined {
  const kept = fromDisk.get(path);
  if (kept?.text !== undefined && kept.stamp === loadedStamp(path)) return kept;
  // An unseen `import("./a.js?v=2")` may have loaded an edit, so what was kept can be wrong too.
  const stamp = fileStamp(path);
  if (!stamp) return undefined;
  if (kept?.stamp === stamp.id && (kept.text !== undefined || stamp.id !== loadedStamp(path))) {
    return kept;
  }
  const text = isAsLoaded(path, stamp) ? readSourceFile(path) : undefined;
  // For a package, Deno gives the lines of its map's source under the name of the compiled file.
  const isMisnumbered = runtime === "deno" && path.includes("/node_modules/") &&
    mapReference(text ?? "") !== undefined;
  const source = { text: isMisnumbered ? "" : text, stamp: stamp.id };
  setBounded(fromDisk, FILES, path, source);
  return source;
}

/** The text of a source file as it ran, or `undefined` where that cannot be known. */
export function ranSourceText(path: string): string | undefined {
  return (builtIn(path) ?? fromMaps.get(path) ?? onDisk(path))?.text;
}

/** The text of a source file for one who may have edited it on purpose, as in the debugger. */
export function sourceText(path: string): string | undefined {
  return (builtIn(path) ?? fromMaps.get(path))?.text ?? readSourceFile(path);
}

/** One line of a source file as it ran, trimmed, or `undefined` where that cannot be known. */
export function sourceLine(path: string, line: number): string | undefined {
  const source = builtIn(path) ?? fromMaps.get(path) ?? onDisk(path);
  if (source?.text === undefined) return undefined;
  source.lines ??= splitLines(source.text);
  return source.lines[line - 1]?.trim() || undefined;
}
