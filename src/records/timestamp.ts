import { built, utf8, type Utf8Buffer } from "../values/utf8_buffer.ts";

/** How a record's time is written. */
export type TimestampStyle = "classic" | "iso";

function pad(value: number, width: number = 2): string {
  return String(value).padStart(width, "0");
}

function timeOfDay(date: Date): string {
  return `${pad(date.getHours())}:${pad(date.getMinutes())}:${pad(date.getSeconds())}`;
}

/** The local offset from UTC, as `+01:00`. */
export function utcOffset(date: Date): string {
  const minutes = Math.abs(date.getTimezoneOffset());
  const sign = date.getTimezoneOffset() > 0 ? "-" : "+";
  return `${sign}${pad(Math.floor(minutes / 60))}:${pad(minutes % 60)}`;
}

/** For each style, the text before and after the microseconds. */
const AROUND: Record<TimestampStyle, (date: Date) => [string, string]> = {
  classic: (date) => [
    `${pad(date.getMonth() + 1)}/${pad(date.getDate())}/${date.getFullYear()}, ${timeOfDay(date)}:`,
    "",
  ],
  iso: (date) => [
    `${date.getFullYear()}-${pad(date.getMonth() + 1)}-${pad(date.getDate())}T${timeOfDay(date)}.`,
    utcOffset(date),
  ],
};

/** Adds microseconds since 1970 as local time. */
export type Stamper = (out: Utf8Buffer, micros: number) => void;

/** A stamper that builds all but the microseconds once a second, `prefix` and `suffix` included. */
export function stamper(style: TimestampStyle, prefix: string, suffix: string): Stamper {
  let second: { start: number; bytes: Uint8Array; fractionAt: number } | undefined;
  return (out: Utf8Buffer, micros: number): void => {
    if (!second || !(micros >= second.start && micros < second.start + 1e6)) {
      const start = Math.floor(micros / 1e6) * 1e6;
      const [before, after] = AROUND[style](new Date(start / 1000));
      const bytes = utf8(`${prefix}${before}000000${after}${suffix}`);
      second = { start, bytes, fractionAt: prefix.length + before.length };
    }
    let at = out.length + second.fractionAt + 5;
    out.addBytes(second.bytes);
    const { bytes } = out;
    for (let rest = (micros - second.start) | 0; rest > 0; rest = (rest / 10) | 0) {
      bytes[at--] = 0x30 + rest % 10;
    }
  };
}

function asText(stamp: Stamper): (micros: number) => string {
  return (micros: number): string => built((out) => stamp(out, micros));
}

/** For each style, what gives microseconds since 1970 as local time. */
export const TIMESTAMPS: Record<TimestampStyle, (micros: number) => string> = {
  classic: asText(stamper("classic", "", "")),
  iso: asText(stamper("iso", "", "")),
};
