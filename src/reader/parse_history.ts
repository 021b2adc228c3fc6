/** The quiet events at the end of a block, back into a report. */
import type { ExceptionReport, HistoryEvent } from "../records/report.ts";
import { unescapeText } from "../values/escape.ts";
import type { Lines } from "./lines.ts";

const EARLIER = /^ {2}\[(\d+) earlier events?\]$/;
const EVENT = /^ {2}-(\d+\.\d+) ms <([^>]*)> \[(.*?)\] (.*?)(?: \| (\{".*))?$/s;

function withFields(event: HistoryEvent, json: string | undefined): HistoryEvent {
  try {
    return json === undefined ? event : { ...event, context: JSON.parse(json) };
  } catch {
    return { ...event, message: `${event.message} | ${json}` };
  }
}

/** Reads the lines under `history():`. Those that it does not know are passed over. */
export function parseHistory(report: ExceptionReport, lines: Lines): void {
  report.history = [];
  while (lines.peek()?.startsWith("  ")) {
    const line = lines.next();
    const earlier = EARLIER.exec(line);
    if (earlier) report.earlierEvents = Number(earlier[1]);
    const [, before, level, name, message, json] = EVENT.exec(line) ?? [];
    if (before === undefined) continue;
    const texts = { name: unescapeText(name), message: unescapeText(message) };
    report.history.push(withFields({ before: Number(before), level, ...texts }, json));
  }
}
