/** Records for a person or for another program. */
import type { StoredRecord } from "../reader/stored_record.ts";
import { formatJson } from "../records/json_format.ts";
import type { Palette } from "../records/presentation.ts";
import { formatText } from "../records/text_format.ts";

/** A record in the text format. It is written anew, so that no edit of the file reaches the terminal. */
export function asText(record: StoredRecord, palette: Palette): string {
  const isIso = record.format === "text" && /^(?:-- .*\n)?\d{4}-/.test(record.text);
  return formatText(record, { timestamp: isIso ? "iso" : "classic", palette, brief: false });
}

/** A record in the JSON format. One from a text log has the `pid` null. */
export function asJson(record: StoredRecord): string {
  return formatJson(record, record.pid ?? null);
}
