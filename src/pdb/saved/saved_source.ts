/** Gives the prompt the source that a crash holds, in place of any file of this machine. */
import type { CrashFile, Excerpt } from "../../records/crash.ts";
import type { ReportFrame } from "../../records/report.ts";
import { offerSource } from "../../stacks/source_lines.ts";
import { inert } from "./gaps.ts";

const NOT_SAVED = "// (not saved)";
/** The lines before an excerpt are filled in, so a file's line numbers decide its size. */
const MOST_LINES = 5_000_000;

function ownExcerpts({ line, source, statement }: ReportFrame): Excerpt[] {
  return statement ? [statement] : source === undefined ? [] : [{ line, lines: [source] }];
}

/** Offers the source of each frame's file, under the name `inert(file)`. */
export function offerSavedSource(
  frames: readonly ReportFrame[],
  files: readonly CrashFile[],
): void {
  const excerpts = new Map<string, Excerpt[]>(frames.map(({ file }) => [file, []]));
  for (const frame of frames) excerpts.get(frame.file)!.push(...ownExcerpts(frame));
  for (const { file, source } of files) {
    excerpts.set(file, excerpts.get(file)?.concat(source) ?? []);
  }
  let room = MOST_LINES;
  for (const [file, parts] of excerpts) {
    const all: string[] = [];
    for (const { line, lines } of parts.filter(({ line }) => line >= 1 && line <= room)) {
      lines.forEach((text, at) => all[line - 1 + at] = inert(text));
    }
    room -= all.length;
    offerSource(inert(file), Array.from(all, (text) => text ?? NOT_SAVED).join("\n"));
  }
}
