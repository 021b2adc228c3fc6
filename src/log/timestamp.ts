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

const THREE_DIGITS: string[] = Array.from({ length: 1000 }, (_, value) => pad(value, 3));

/** Builds the text around the microseconds once a second. */
function stamper(around: (date: Date) => [string, string]): (micros: number) => string {
  let [secondStart, before, after] = [-Infinity, "", ""];
  return (micros: number): string => {
    if (micros < secondStart || micros >= secondStart + 1e6) {
      secondStart = Math.floor(micros / 1e6) * 1e6;
      [before, after] = around(new Date(secondStart / 1000)).map(flat);
    }
    const fraction = (micros - secondStart) | 0;
    return before + THREE_DIGITS[(fraction / 1000) | 0] + THREE_DIGITS[fraction % 1000] + after;
  };
}

/** For each style, the function that writes microseconds since 1970 as local time. */
export const TIMESTAMPS: Record<TimestampStyle, (micros: number) => string> = {
  classic: stamper((date) => [
    `${pad(date.getMonth() + 1)}/${pad(date.getDate())}/${date.getFullYear()}, ${timeOfDay(date)}:`,
    "",
  ]),
  iso: stamper((date) => [
    `${date.getFullYear()}-${pad(date.getMonth() + 1)}-${pad(date.getDate())}T${timeOfDay(date)}.`,
    utcOffset(date),
  ]),
};
