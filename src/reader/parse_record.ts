import { countLines } from "../files/count_lines.ts";
import { parseJson } from "./parse_json.ts";
import { parseText } from "./parse_text.ts";
import type { StoredRecord } from "./stored_record.ts";

/** The record in a text that the splitter found; if it is damaged, its lines count as skipped. */
export function parseRecord(text: string, progress: { skipped: number }): StoredRecord | undefined {
  const record = text.startsWith("{") ? parseJson(text) : parseText(text);
  if (record && !Number.isNaN(record.time)) return record;
  progress.skipped += countLines(text);
  return undefined;
}
