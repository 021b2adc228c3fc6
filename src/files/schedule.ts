/** When a log is set aside, and under what name, as in Python's `TimedRotatingFileHandler`. */

/** How a log's life is divided. */
export interface Schedule {
  /** `S`, `M`, `H`, `D`, `MIDNIGHT`, or `W0` (Monday) to `W6`. */
  when: string;
  interval: number;
  utc: boolean;
  /** The hour, minute and second at which `MIDNIGHT` and the weekdays fall. */
  atTime: readonly number[];
}

/** The time that one file covers. */
export interface Period {
  /** In milliseconds since 1970. */
  end: number;
  /** What follows the log's name and a dot in the backup's name. */
  suffix: string;
}

const UNITS: Record<string, { ms: number; length: number } | undefined> = {
  S: { ms: 1000, length: 19 },
  M: { ms: 60_000, length: 16 },
  H: { ms: 3_600_000, length: 13 },
};
const DAY_MS = 86_400_000;
const SUFFIX = /^(\d{4}-\d\d-\d\d(?:_\d\d)?)((?:-\d\d){0,2})(\.repeat)?$/;

/** A date whose UTC fields are what the clock on the wall shows at `time`. */
function wallAt(time: number, utc: boolean): Date {
  return new Date(utc ? time : time - new Date(time).getTimezoneOffset() * 60_000);
}

/** The first moment at which the clock shows `wall`, or just past the gap if it never does. */
function momentOf(wall: number, utc: boolean): number {
  return utc ? wall : new Date(new Date(wall).toISOString().slice(0, -1)).getTime();
}

function stamp(wall: Date, length: number): string {
  return wall.toISOString().slice(0, length).replace("T", "_").replaceAll(":", "-");
}

/** The period of a file that was begun, or last written by an earlier run, at `time`. */
export function periodFrom(time: number, { when, interval, utc, atTime }: Schedule): Period {
  const start = Math.floor(time / 1000) * 1000;
  const wall = wallAt(start, utc);
  const unit = UNITS[when];
  if (unit) {
    // When daylight time ends, an hour's names come round again.
    const mark = momentOf(wall.getTime(), utc) < start ? ".repeat" : "";
    return { end: start + unit.ms * interval, suffix: stamp(wall, unit.length) + mark };
  }
  // Days are counted on the wall clock, since one may have 23 or 25 hours.
  const step = (when[0] === "W" ? 7 : 1) * DAY_MS;
  let first = wall.getTime();
  if (when !== "D") {
    first = new Date(wall).setUTCHours(atTime[0] ?? 0, atTime[1] ?? 0, atTime[2] ?? 0);
    if (when[0] === "W") first -= (wall.getUTCDay() + 13 - Number(when[1])) % 7 * DAY_MS;
    if (momentOf(first, utc) > start) first -= step;
  }
  return { end: momentOf(first + step * interval, utc), suffix: stamp(new Date(first), 10) };
}

/** A text that sorts the suffixes of backups oldest first; `undefined` for any other suffix. */
export function suffixOrder(suffix: string): string | undefined {
  const match = SUFFIX.exec(suffix);
  return match ? `${match[1]} ${match[3] ? 2 : 1}${match[2]}` : undefined;
}
