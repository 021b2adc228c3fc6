/** An entry of a traceback, back into data. */
import type { FoldedFrames, NamedValue, ReportFrame } from "../records/report.ts";
import { unescapeText } from "../values/escape.ts";
import type { Lines } from "./lines.ts";
import { parseValues } from "./parse_values.ts";

const FRAME = /^File "(.*)", line (\d+), in (.*)$/s;
const FOLD = /^\[(\d+) (library|repeated)? ?frames?(?: left out|: (.*))?\]$/s;
const MARK = /^\s*[~^][\s~^]*$/;
const MORE_VARIABLES = /^ +\[(\d+) more variables?\]\s*$/;

/** Only its position tells a mark from a source line of the same characters. */
function readMark(frame: ReportFrame, lines: Lines, indent: string): void {
  const line = lines.peek();
  if (line?.startsWith(indent) && MARK.test(line)) frame.mark = lines.after(indent);
}

function readStatement(frame: ReportFrame, lines: Lines, indent: string): void {
  const texts: string[] = [];
  for (
    let margin;
    (margin = ["|", ">"].find((m) => lines.peek()?.startsWith(`${indent}  ${m}`)));
  ) {
    const text = lines.after(`${indent}  ${margin}`)!.slice(1);
    if (margin === ">") {
      frame.source = text.trim();
      frame.statement = { line: frame.line - texts.length, lines: texts };
      readMark(frame, lines, `${indent}    ${/^ */.exec(text)![0]}`);
    }
    texts.push(text);
  }
}

function readSource(frame: ReportFrame, lines: Lines, indent: string): void {
  const deeper = `${indent}    `;
  const source = lines.peek()?.[deeper.length] === " " ? undefined : lines.after(deeper);
  if (source === undefined) return readStatement(frame, lines, indent);
  frame.source = source;
  readMark(frame, lines, deeper);
}

function namedValue(text: string): NamedValue {
  const [expression, ...value] = text.split(" -> ");
  return { expression: unescapeText(expression), value: unescapeText(value.join(" -> ")) };
}

/** Reads the entry that starts on the next line, or passes over a line that starts none. */
export function parseFrame(lines: Lines, indent: string): ReportFrame | FoldedFrames | undefined {
  const text = lines.next().slice(indent.length + 2);
  const fold = FOLD.exec(text.trimEnd());
  if (fold) {
    const reason = (fold[2] ?? "limit") as FoldedFrames["reason"];
    const packages = fold[3]?.split(", ").map(unescapeText);
    return { folded: Number(fold[1]), reason, ...packages && { packages } };
  }
  const [, file, line, name] = FRAME.exec(text) ?? [];
  if (file === undefined) return undefined;
  const frame: ReportFrame = {
    file: unescapeText(file),
    line: Number(line),
    column: 0,
    function: unescapeText(name),
  };
  readSource(frame, lines, indent);
  const inner = `${indent}      `;
  for (const label = `${inner}value: `; lines.peekFilled()?.startsWith(label);) {
    (frame.values ??= []).push(namedValue(lines.next().slice(label.length)));
  }
  const variables = parseValues(lines, inner, "local: ");
  if (variables.length > 0) frame.variables = variables;
  const more = lines.peek()?.startsWith(inner) && MORE_VARIABLES.exec(lines.peek()!);
  if (more) {
    lines.next();
    frame.moreVariables = Number(more[1]);
  }
  return frame;
}
