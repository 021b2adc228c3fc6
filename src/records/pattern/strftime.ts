/** Local time by a strftime format, in the C locale. */
import { attempt } from "../../runtime/platform.ts";
import { utcOffset } from "../timestamp.ts";

interface Directive {
  read(date: Date): string | number;
  /** The width of a number, and what pads it. */
  width?: number;
  fill?: string;
}

const DAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
const MONTHS =
  "January February March April May June July August September October November December"
    .split(" ");
const DAY_MS = 86_400_000;
/** Each knows the abbreviations of its own part of the world only. */
const ZONE_LOCALES = ["en-US", "en-GB", "en-AU", "en-IN", "en-ZA", "ja-JP"];
const DIRECTIVE = /%([-_0^#]*)([1-9]\d?)?[EO]?(:z|[A-Za-z%])/g;

/** From 0. */
function dayOfYear(date: Date): number {
  const year = date.getFullYear();
  return (Date.UTC(year, date.getMonth(), date.getDate()) - Date.UTC(year, 0)) / DAY_MS;
}

function sinceMonday(date: Date): number {
  return (date.getDay() + 6) % 7;
}

/** An ISO week belongs to the year of its Thursday. */
function thursday(date: Date): Date {
  return new Date(date.getFullYear(), date.getMonth(), date.getDate() + 3 - sinceMonday(date), 12);
}

let lastZone = { offset: NaN, name: "" };

/** Asked once for each offset, because `Intl` is slow. */
function zoneName(date: Date): string {
  const offset = date.getTimezoneOffset();
  if (offset === lastZone.offset) return lastZone.name;
  lastZone = { offset, name: utcOffset(date).replace(/:(?:00)?/, "") };
  for (const locale of ZONE_LOCALES) {
    const name = attempt(() =>
      new Intl.DateTimeFormat(locale, { timeZoneName: "short" }).formatToParts(date)
    )?.find(({ type }) => type === "timeZoneName")?.value;
    if (name && /^[A-Z]+$/.test(name)) return lastZone.name = name;
  }
  return lastZone.name;
}

const hour12 = (date: Date): number => date.getHours() % 12 || 12;

/** A string is short for another format. */
const DIRECTIVES: Record<string, Directive | string | undefined> = {
  "%": { read: () => "%" },
  ":z": { read: utcOffset },
  a: { read: (date) => DAYS[date.getDay()].slice(0, 3) },
  A: { read: (date) => DAYS[date.getDay()] },
  b: { read: (date) => MONTHS[date.getMonth()].slice(0, 3) },
  B: { read: (date) => MONTHS[date.getMonth()] },
  c: "%a %b %e %T %Y",
  C: { read: (date) => Math.floor(date.getFullYear() / 100), width: 2 },
  d: { read: (date) => date.getDate(), width: 2 },
  D: "%m/%d/%y",
  e: { read: (date) => date.getDate(), width: 2, fill: " " },
  F: "%Y-%m-%d",
  g: { read: (date) => thursday(date).getFullYear() % 100, width: 2 },
  G: { read: (date) => thursday(date).getFullYear() },
  h: "%b",
  H: { read: (date) => date.getHours(), width: 2 },
  I: { read: hour12, width: 2 },
  j: { read: (date) => dayOfYear(date) + 1, width: 3 },
  k: { read: (date) => date.getHours(), width: 2, fill: " " },
  l: { read: hour12, width: 2, fill: " " },
  m: { read: (date) => date.getMonth() + 1, width: 2 },
  M: { read: (date) => date.getMinutes(), width: 2 },
  n: "\n",
  p: { read: (date) => date.getHours() < 12 ? "AM" : "PM" },
  P: { read: (date) => date.getHours() < 12 ? "am" : "pm" },
  r: "%I:%M:%S %p",
  R: "%H:%M",
  s: { read: (date) => date.getTime() / 1000 },
  S: { read: (date) => date.getSeconds(), width: 2 },
  t: "\t",
  T: "%H:%M:%S",
  u: { read: (date) => sinceMonday(date) + 1 },
  U: { read: (date) => Math.floor((dayOfYear(date) + 7 - date.getDay()) / 7), width: 2 },
  V: { read: (date) => Math.floor(dayOfYear(thursday(date)) / 7) + 1, width: 2 },
  w: { read: (date) => date.getDay() },
  W: { read: (date) => Math.floor((dayOfYear(date) + 7 - sinceMonday(date)) / 7), width: 2 },
  x: "%D",
  X: "%T",
  y: { read: (date) => date.getFullYear() % 100, width: 2 },
  Y: { read: (date) => date.getFullYear() },
  z: { read: (date) => utcOffset(date).replace(":", "") },
  Z: { read: zoneName },
};

/** An unknown directive stays as it is, as it does in Python on Linux. */
function expand(format: string, date: Date): string {
  return format.replace(DIRECTIVE, (whole, flags: string, width: string | undefined, key) => {
    const entry = DIRECTIVES[key];
    if (entry === undefined) return whole;
    const directive = typeof entry === "string" ? { read: () => expand(entry, date) } : entry;
    const value = directive.read(date);
    const natural = directive.fill ?? (typeof value === "number" ? "0" : " ");
    const fill = flags.includes("_") ? " " : flags.includes("0") ? "0" : natural;
    const length = flags.includes("-") ? 0 : Number(width ?? directive.width ?? 0);
    const text = String(value).padStart(length, fill);
    if (flags.includes("#") && "pZ".includes(key)) return text.toLowerCase();
    return /[#^]/.test(flags) ? text.toUpperCase() : text;
  });
}

/** The function that writes microseconds since 1970 by `format`. `%3f` is milliseconds. */
export function compileStrftime(format: string): (micros: number) => string {
  // All but the fractions is worked out once a second.
  const stretches: string[] = [];
  const fractionDigits: number[] = [];
  let from = 0;
  for (const { 0: whole, 2: digits, 3: key, index } of format.matchAll(DIRECTIVE)) {
    if (key !== "f") continue;
    stretches.push(format.slice(from, index));
    fractionDigits.push(Number(digits ?? 6));
    from = index + whole.length;
  }
  stretches.push(format.slice(from));

  let [lastSecond, texts]: [number, string[]] = [NaN, []];
  return (micros: number): string => {
    const second = Math.floor(micros / 1e6);
    if (second !== lastSecond) {
      texts = stretches.map((stretch) => expand(stretch, new Date(second * 1000)));
      lastSecond = second;
    }
    const fraction = String((micros - second * 1e6) | 0).padStart(6, "0");
    let text = texts[0];
    fractionDigits.forEach((digits, index) => {
      text += fraction.slice(0, digits).padEnd(digits, "0") + texts[index + 1];
    });
    return text;
  };
}
