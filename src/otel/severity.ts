/**
 * A level on OpenTelemetry's scale, which has four steps to each ten levels: `DEBUG` is 5, `INFO` 9,
 * `WARNING` 13, `ERROR` 17 and `CRITICAL` 21. Levels below `DEBUG` are its `TRACE`.
 */
export function severityOf(level: number): number {
  return Math.min(Math.floor(level * 4 / 10) + 1, 24);
}
