import { boundedCache } from "../../stacks/bounded_cache.ts";
import { lineStartsOf } from "../../stacks/line_breaks.ts";
import { ranSourceText } from "../../stacks/source_lines.ts";
import { mayHaveJsx, type Token, tokenFrom, tokenize } from "../../stacks/tokens.ts";
import { type Bindings, findBindings } from "./bindings.ts";
import { typeArguments } from "./type_arguments.ts";

/** A file, read for the calls in it. */
export interface SourceFile {
  path: string;
  text: string;
  tokens: Token[];
  lineStarts: number[];
  /** The index of the `>` for each `<` of type arguments. */
  angles: Map<number, number>;
  bindings: Bindings;
}

/** Reads a text as the file `path`, whose extension tells the syntax. */
export function parseSource(path: string, text: string): SourceFile {
  const tokens = tokenize(text, mayHaveJsx(path));
  const lineStarts = lineStartsOf(text);
  const angles = /\.[cm]?tsx?$/.test(path) ? typeArguments(tokens) : new Map();
  return { path, text, tokens, lineStarts, angles, bindings: findBindings(tokens) };
}

/** A file, unless it cannot be read or may have been edited since it was loaded. */
export const sourceFile: (path: string) => SourceFile | undefined = boundedCache(32, (path) => {
  const text = ranSourceText(path);
  return text === undefined ? undefined : parseSource(path, text);
});

/** The index of the token that starts exactly at a place, or -1. */
export function tokenAt({ tokens, lineStarts }: SourceFile, line: number, column: number): number {
  const offset = lineStarts[line - 1] + column - 1;
  if (column < 1 || offset >= lineStarts[line]) return -1;
  const at = tokenFrom(tokens, offset);
  return tokens[at]?.start === offset ? at : -1;
}

/** The index after the token at `at`, and after all that it encloses. */
export function skip({ tokens, angles }: SourceFile, at: number): number {
  return Math.max(at, angles.get(at) ?? tokens[at].pair) + 1;
}

/** The source between the token at `at` and the one before it. */
export function gapBefore({ tokens, text }: SourceFile, at: number): string {
  return text.slice(tokens[at - 1].start + tokens[at - 1].text.length, tokens[at].start);
}

/** The index after the expression that starts at `from`. A comma ends it only if `atComma`. */
export function expressionEnd(file: SourceFile, from: number, atComma: boolean): number {
  const { tokens } = file;
  let at = from;
  for (; at < tokens.length; at = skip(file, at)) {
    const { kind, text, pair } = tokens[at];
    if (text === ";" || text === "," && atComma || pair >= 0 && pair < at) break;
    if (at === from || kind !== "name" || !gapBefore(file, at).includes("\n")) continue;
    const last = tokens[at - 1];
    if (last.kind !== "mark" || last.pair >= 0) break;
  }
  return at;
}
