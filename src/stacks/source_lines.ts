import { readSourceFile } from "../runtime/source_files.ts";
import { boundedCache, setBounded } from "./bounded_cache.ts";

const FILES = 32;
const fromMaps = new Map<string, string>();

/** Notes the source that a map carries, as its file may not have been shipped. */
export function offerSource(path: string, text: string): void {
  setBounded(fromMaps, FILES, path, text);
}

/** The text of a source file, or `undefined` where it cannot be read. */
export function sourceText(path: string): string | undefined {
  return fromMaps.get(path) ?? readSourceFile(path);
}

const linesOf = boundedCache(
  FILES,
  (path: string): string[] | undefined => sourceText(path)?.split(/\r\n|[\n\r\u2028\u2029]/),
);

/** One line of a source file, trimmed, or `undefined` where it cannot be read. */
export function sourceLine(path: string, line: number): string | undefined {
  return linesOf(path)?.[line - 1]?.trim() || undefined;
}
