/** A bug as Markdown, for an issue or a coding assistant. */
import type { ErrorGroup } from "../reader/error_groups.ts";
import type { StoredRecord } from "../reader/stored_record.ts";
import type { Crash } from "../records/crash.ts";
import { formatId, PLAIN } from "../records/presentation.ts";
import { TIMESTAMPS } from "../records/timestamp.ts";
import { escapeText } from "../values/escape.ts";
import { asText } from "./record_output.ts";

const TITLE_LENGTH = 200;
const SOURCE_LINES = 200;

/** More backticks than the text has in a row, so that nothing in it can end the quotation. */
function ticks(text: string, least: number): string {
  return "`".repeat(
    (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least),
  );
}

function code(text: string): string {
  const line = escapeText(text.split("\n", 1)[0].slice(0, TITLE_LENGTH), "");
  const pad = line.includes("`") ? " " : "";
  return ticks(line, 1) + pad + line + pad + ticks(line, 1);
}

function fenced(text: string, language: string = "text"): string {
  return `${ticks(text, 3)}${language}\n${text.trimEnd()}\n${ticks(text, 3)}`;
}

function sourceSections({ files }: Crash): string[] {
  let room = SOURCE_LINES;
  return files.flatMap(({ file, source }) => {
    const all = source.flatMap(({ line, lines }) =>
      lines.map((text, at) => `${String(line + at).padStart(4)}  ${escapeText(text, "")}`.trimEnd())
    );
    const shown = all.splice(0, room);
    room -= shown.length;
    if (shown.length === 0) return [];
    if (all.length > 0) shown.push(`... ${all.length} more lines`);
    return [
      `### Source of ${code(file)}`,
      fenced(shown.join("\n"), /\.([jt]sx?)$/.exec(file)?.[1]),
    ];
  });
}

/** `lead` is the text of the records before `record`. */
export function bugMarkdown(
  { id, bug, count, first, last }: ErrorGroup,
  record: StoredRecord,
  lead: string,
  crash: Crash | undefined,
): string {
  const { type = record.name, message = record.message } = record.error ?? {};
  const [from, to] = [TIMESTAMPS.iso(first), TIMESTAMPS.iso(last)];
  return [
    `## ${code(message ? `${type}: ${message}` : type)}`,
    `- Bug \`${formatId(bug)}\`, error ID \`${formatId(id)}\`\n` +
    (count === 1 ? `- Seen once, at ${to}` : `- Seen ${count} times, from ${from} to ${to}`),
    "### Traceback and variables",
    fenced(asText(record, PLAIN)),
    ...crash ? sourceSections(crash) : [],
    ...lead ? ["### Records before it", fenced(lead)] : [],
  ].join("\n\n") + "\n";
}
