/** The statement at a frame, as the user wrote it. */
import { setBounded } from "../../stacks/bounded_cache.ts";
import { lineStartsOf, splitLines } from "../../stacks/line_breaks.ts";
import { ranSourceText } from "../../stacks/source_lines.ts";
import type { StackFrame } from "../../stacks/stack.ts";
import { mayHaveJsx, tokenFrom, tokenize } from "../../stacks/tokens.ts";
import { type Chain, chainsIn } from "./chains.ts";
import {
  after,
  type Code,
  opensBlock,
  ownRange,
  type Range,
  statementRange,
} from "./statement_range.ts";

/** A statement. Offsets are into `code.text`. */
export interface Written {
  code: Code;
  /** The index of the token that the runtime blames. */
  anchor: number;
  /** Whether that is merely the statement's first token. */
  atStart: boolean;
  /** Where the frame's line starts. */
  lineStart: number;
  /** Its lines, with the frame's own at `own`. They stop at the body of a function in it. */
  lines: string[];
  own: number;
  chains: Chain[];
}

interface File {
  text: string;
  lineStarts: number[];
  code?: Code;
  statements: Map<string, Written | undefined>;
}

/** Of a longer file, such as a bundle, only the frame's line is read. */
const MAX_WHOLE_FILE = 300_000;
const MAX_LINE = 5000;
const MAX_TOKENS = 2000;

const files = new Map<string, File>();

function fileAt(path: string): File | undefined {
  const text = ranSourceText(path);
  if (text === undefined) return undefined;
  if (files.get(path)?.text !== text) {
    setBounded(files, 16, path, { text, lineStarts: lineStartsOf(text), statements: new Map() });
  }
  return files.get(path);
}

/** The offsets of a statement, less any block of several lines and all beyond it. */
function extent(code: Code, [from, to]: Range, anchor: number): [number, number] {
  const { text, tokens } = code;
  let [start, end] = [tokens[from].start, tokens[to - 1].start + tokens[to - 1].text.length];
  for (let at = from; at < to; at++) {
    if (!opensBlock(code, at)) continue;
    const close = after(code, at) - 1;
    if (text.slice(tokens[at].start, tokens[close].start).includes("\n")) {
      if (at >= anchor) return [start, tokens[at].start];
      start = tokens[close].start;
    }
    at = close;
  }
  return [start, end];
}

function read(file: File, { file: path, line, column }: StackFrame): Written | undefined {
  const [first, last = file.text.length] = file.lineStarts.slice(line - 1, line + 1);
  if (first === undefined || last - first > MAX_LINE) return undefined;
  const toCode = (text: string): Code => ({ text, tokens: tokenize(text, mayHaveJsx(path)) });
  const isWhole = file.text.length <= MAX_WHOLE_FILE;
  const code = isWhole ? file.code ??= toCode(file.text) : toCode(file.text.slice(first, last));
  const lineStart = isWhole ? first : 0;
  const anchor = tokenFrom(code.tokens, lineStart + Math.max(0, column - 1));
  if (!(code.tokens[anchor]?.start < lineStart + last - first)) return undefined;
  const range = statementRange(code, anchor);
  if (range[1] - range[0] > MAX_TOKENS) return undefined;
  const own = ownRange(code, range, anchor);
  const [start, end] = extent(code, own, anchor);
  const count = (from: number, to: number): number =>
    splitLines(code.text.slice(from, Math.max(from, to))).length - 1;
  const [above, below] = [count(start, lineStart), count(lineStart, end)];
  const starts = file.lineStarts;
  const lines = splitLines(file.text.slice(starts[line - 1 - above], starts[line + below]));
  return {
    code,
    anchor,
    atStart: anchor === own[0],
    lineStart,
    lines: lines.slice(0, above + below + 1),
    own: above,
    chains: chainsIn(code, own),
  };
}

/** The statement that a frame is running, if its source can be read. */
export function writtenStatement(frame: StackFrame): Written | undefined {
  const file = frame.line > 0 ? fileAt(frame.file) : undefined;
  if (!file) return undefined;
  const key = `${frame.line}:${frame.column}`;
  if (!file.statements.has(key)) setBounded(file.statements, 256, key, read(file, frame));
  return file.statements.get(key);
}
