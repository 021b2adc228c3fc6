/** The inside of an exception block, back into a report. */
import type { ErrorReport, ExceptionReport, FoldedFrames, ReportFrame } from "../records/report.ts";
import { unescapeText } from "../values/escape.ts";
import type { Lines } from "./lines.ts";
import { parseValue, parseValues } from "./parse_values.ts";

const FRAME = /^File "(.*)", line (\d+), in (.*)$/s;
const FOLD = /^\[(\d+) (library|repeated)? ?frames?(?: left out|: (.*))?\]$/s;
const RELATION = /^(cause|error|suppressed|errors\[\d+\]):(?: \[(.*)\])?$/;
const DEEPEST = 400;

function parseFrame(lines: Lines, indent: string): ReportFrame | FoldedFrames | undefined {
  const text = lines.next().slice(indent.length + 2);
  const fold = FOLD.exec(text);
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
  const source = lines.peek()?.[indent.length + 4] === " "
    ? undefined
    : lines.after(`${indent}    `);
  if (source !== undefined) frame.source = source;
  const variables = parseValues(lines, `${indent}      `, "local: ");
  return variables.length > 0 ? { ...frame, variables } : frame;
}

function parseError(lines: Lines, indent: string): ErrorReport {
  const inner = `${indent}  `;
  const error: ErrorReport = { type: "", message: "", frames: [] };
  lines.after(`${indent}Traceback (most recent call last):`);
  while (lines.peek()?.startsWith(inner)) {
    const frame = parseFrame(lines, indent);
    if (frame) error.frames.push(frame);
  }
  const text = lines.joined(indent);
  const colon = text.indexOf(": ");
  error.type = unescapeText(colon < 0 ? text : text.slice(0, colon));
  if (colon >= 0) error.message = unescapeText(text.slice(colon + 2));

  for (let line; (line = lines.peek())?.startsWith(inner) && indent.length < DEEPEST;) {
    const [, relation, note] = RELATION.exec(line!.slice(inner.length)) ?? [];
    if (relation !== undefined) {
      lines.next();
      const held = note === undefined ? { error: parseError(lines, `${inner}  `) } : { note };
      (error.related ??= []).push({ relation, ...held });
    } else (error.fields ??= []).push(parseValue(lines, inner));
  }
  return error;
}

/** Each reads the section that starts with its key, given the rest of that first line. */
const SECTIONS: Record<string, (report: ExceptionReport, rest: string, lines: Lines) => void> = {
  "From: "(report, rest): void {
    const [, file, line, name] = /^(.*) (\d+) (.*)$/s.exec(rest) ?? [];
    if (file !== undefined) report.from = { file, line: Number(line), column: 0, function: name };
  },
  "Context: ": (report, rest) => report.from &&= { ...report.from, source: rest },
  "locals():": (report, _, lines) => report.locals = parseValues(lines, "  ", "local: "),
  "globals():": (report, _, lines) => report.globals = parseValues(lines, "  ", "global: "),
  "  WARNING: ": (report, rest) => (report.warnings ??= []).push(rest),
  "Hint: ": (report, rest) => report.hint = rest,
  "modules():"(report, _, lines): void {
    report.modules = [];
    for (let name; (name = lines.after("  ")) !== undefined;) report.modules.push(name);
  },
  "system():": (report, _, lines) => report.system = parseValues(lines, "  "),
};

/** Reads all that follows a block's header. Lines that it does not know are passed over. */
export function parseBlock(lines: Lines): ExceptionReport {
  const report: ExceptionReport = parseError(lines, "");
  for (let line: string | undefined; (line = lines.peek()) !== undefined;) {
    const key = Object.keys(SECTIONS).find((start) => line!.startsWith(start));
    if (key === undefined) lines.next();
    else SECTIONS[key](report, lines.after(key)!, lines);
  }
  return report;
}
