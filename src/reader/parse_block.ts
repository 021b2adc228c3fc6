/** The inside of an exception block, back into a report. */
import type { ErrorReport, ExceptionReport } from "../records/report.ts";
import { unescapeText } from "../values/escape.ts";
import type { Lines } from "./lines.ts";
import { parseFrame } from "./parse_frame.ts";
import { parseHistory } from "./parse_history.ts";
import { parseValue, parseValues } from "./parse_values.ts";

const RELATION = /^(cause|error|suppressed|errors\[\d+\]):(?: \[(.*)\])?$/;
const DEEPEST = 400;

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

  for (let line; (line = lines.peekFilled())?.startsWith(inner) && indent.length < DEEPEST;) {
    const [, relation, note] = RELATION.exec(line!.slice(inner.length).trimEnd()) ?? [];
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
  "Left out: ": (report, rest) => report.leftOut = rest,
  "Saved: ": (report, rest) => report.saved = rest,
  "modules():"(report, _, lines): void {
    report.modules = [];
    for (let name; (name = lines.after("  ")) !== undefined;) report.modules.push(name);
  },
  "history():": (report, _, lines) => parseHistory(report, lines),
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
