import { readSourceFile } from "../runtime/source_files.ts";
import { boundedCache } from "./bounded_cache.ts";

const linesOf = boundedCache(
  32,
  (path: string): string[] | undefined => readSourceFile(path)?.split(/\r\n|[\n\r\u2028\u2029]/),
);

/** One line of a source file, trimmed, or `undefined` where it cannot be read. */
export function sourceLine(path: string, line: number): string | undefined {
  return linesOf(path)?.[line - 1]?.trim() || undefined;
}
