import { flat } from "./flat.ts";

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

const digits: (string | undefined)[] = new Array(1000);

function threeDigits(value: number): string {
  return digits[value] ??= pad(value, 3);
}

/** Writes microseconds since 1970 as local time. */
export type Stamper = (micros: number) => string;

/** A stamper that builds all but the microseconds once a second, `prefix` and `suffix` included. */
export function stamper(style: TimestampStyle, prefix: string = "", suffix: string = ""): Stamper {
  let [secondStart, before, after] = [-Infinity, "", ""];
  return (micros: number): string => {
    if (micros < secondStart || micros >= secondStart + 1e6) {
      secondStart = Math.floor(micros / 1e6) * 1e6;
      const around = AROUND[style](new Date(secondStart / 1000));
      [before, after] = [flat(prefix + around[0]), flat(around[1] + suffix)];
    }
    const fraction = (micros - secondStart) | 0;
    return before + threeDigits((fraction / 1000) | 0) + threeDigits(fraction % 1000) + after;
  };
}

/** The stamper of each style. */
export const TIMESTAMPS: Record<TimestampStyle, Stamper> = {
  classic: stamper("classic"),
  iso: stamper("iso"),
};
