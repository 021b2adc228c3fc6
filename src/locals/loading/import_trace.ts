/** The lines of `xdbg run --trace-imports`. */
import { Buffer } from "node:buffer";
import { writeSync } from "node:fs";
import { isAbsolute, relative } from "node:path";
import process from "node:process";
import { toPath } from "../../runtime/paths.ts";
import { attempt } from "../../runtime/platform.ts";
import { escapeText } from "../../values/escape.ts";
import { OWN_SOURCE } from "./own_files.ts";
import { isMadeForRun } from "./selection.ts";

/** A module that the program asked for. */
export interface Load {
  kind: "import" | "import()" | "require";
  specifier: string;
  /** A path or a URL; none for the entry. */
  importer?: string;
  /** A path or a URL; none if it was not found. */
  resolved?: string;
  ms?: number;
  failed?: boolean;
}

const NO_IMPORTER = /^(?:bun:main)?$|[\\/]$/;
const MAX_NAME = 300;

const shown = new Set<string>();
/** The packages that this library loads for itself. */
const ours = new Set<string>();
const folder = attempt(() => process.cwd());

const placeOf = (name: string): string => name.startsWith("file:") ? toPath(name) : name;
const isOurs = (place: string): boolean => place.startsWith(OWN_SOURCE) || ours.has(place);

function short(place: string): string {
  const near = folder && isAbsolute(place) ? attempt(() => relative(folder, place)) : undefined;
  return (near && !near.startsWith("..") ? near : place).slice(0, MAX_NAME);
}

/** Not through `process.stderr`, which the program may replace, and a loader's thread delays. */
function say(text: string): void {
  let rest: Uint8Array = Buffer.from(`xdbg: ${escapeText(text, "  ")}\n`);
  while (rest.length > 0) {
    try {
      rest = rest.subarray(writeSync(2, rest));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return;
    }
  }
}

/** Shows a module, unless it has been shown. */
export function traceLoad({ kind, specifier, importer = "", resolved, ms, failed }: Load): void {
  const [from, place] = [placeOf(importer), resolved && placeOf(resolved)];
  if (isOurs(from)) return void (place && ours.add(place));
  if (place && isMadeForRun(place)) return;
  const key = place ?? `${from}\n${specifier}`;
  if (shown.has(key)) return;
  if (!failed) shown.add(key);
  const outcome = place === undefined ? "not found" : short(place) + (failed ? ", failed" : "");
  const asked = NO_IMPORTER.test(from) || isMadeForRun(from)
    ? "entry"
    : `${kind} ${JSON.stringify(specifier.slice(0, MAX_NAME))} in ${short(from)}`;
  say(`${asked} -> ${outcome}${ms === undefined ? "" : ` (${ms.toFixed(1)} ms)`}`);
}
