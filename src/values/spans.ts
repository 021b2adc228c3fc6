/** The start and exclusive end of a secret in a text. */
export type Span = [start: number, end: number];

/** What stands in for a secret. */
export const MASK = "[REDACTED]";

/** The text up to `end`, with a mask for each span that starts there. Spans may overlap. */
export function maskSpans(text: string, spans: Span[], end: number): string {
  let result = "";
  let position = 0;
  for (const [from, to] of spans.sort((a, b) => a[0] - b[0])) {
    if (from >= end) break;
    if (from >= position) result += text.slice(position, from) + MASK;
    position = Math.max(position, to);
  }
  return result + text.slice(position, end);
}
