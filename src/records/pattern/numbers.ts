/** The numeric formats of printf and of Python's `format`. */
import type { Spec } from "./spec.ts";

type Digits = (magnitude: number, spec: Spec) => string;

/** The digits of `value × 10^places`, with ties to even. `toFixed` would round them up. */
function scaled(value: number, places: number): string {
  let halvings = 0n;
  for (; !Number.isInteger(value); value *= 2) halvings++;
  const power = 10n ** BigInt(Math.abs(places));
  const top = BigInt(value) * (places > 0 ? power : 1n);
  const bottom = (1n << halvings) * (places < 0 ? power : 1n);
  const [whole, twiceRest] = [top / bottom, top % bottom * 2n];
  const up = twiceRest > bottom || (twiceRest === bottom && whole % 2n === 1n);
  return String(up ? whole + 1n : whole);
}

function pointed(digits: string, places: number, { alternate }: Spec): string {
  if (places === 0) return alternate ? `${digits}.` : digits;
  const padded = digits.padStart(places + 1, "0");
  return `${padded.slice(0, -places)}.${padded.slice(-places)}`;
}

function fixed(value: number, spec: Spec, places: number = spec.precision ?? 6): string {
  return pointed(scaled(value, places), places, spec);
}

/** The power of ten of a value, once it is rounded to `places` after its first digit. */
function exponentOf(value: number, places: number): number {
  const exponent = Number(value.toExponential(100).split("e")[1]);
  return scaled(value, places - exponent).length > places + 1 ? exponent + 1 : exponent;
}

function scientific(value: number, spec: Spec, places: number = spec.precision ?? 6): string {
  const exponent = exponentOf(value, places);
  return pointed(scaled(value, places - exponent), places, spec) +
    `e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

function general(value: number, spec: Spec): string {
  const places = Math.max(spec.precision ?? 6, 1) - 1;
  const exponent = exponentOf(value, places);
  const text = exponent < -4 || exponent > places
    ? scientific(value, spec, places)
    : fixed(value, spec, places - exponent);
  return spec.alternate || !text.includes(".") ? text : text.replace(/\.?0*(?=e|$)/, "");
}

function inBase(base: number): Digits {
  return (value: number, { precision = 0 }: Spec): string => {
    const whole = Math.trunc(value);
    const digits = (Number.isSafeInteger(whole) ? whole : BigInt(whole)).toString(base);
    return digits.padStart(precision, "0");
  };
}

const FORMATS: Record<string, { digits: Digits; prefix?: string }> = {
  "": { digits: (value, spec) => spec.precision === undefined ? `${value}` : general(value, spec) },
  "%": { digits: (value, spec) => `${fixed(Math.min(value * 100, Number.MAX_VALUE), spec)}%` },
  b: { digits: inBase(2), prefix: "0b" },
  d: { digits: inBase(10), prefix: "" },
  e: { digits: scientific },
  f: { digits: fixed },
  g: { digits: general },
  o: { digits: inBase(8), prefix: "0o" },
  x: { digits: inBase(16), prefix: "0x" },
};

/** Parts the leading digits into groups, with zeros in front until the text fills `width`. */
function grouped(text: string, separator: string, decimal: boolean, width: number): string {
  const digits = decimal ? /^\d*/.exec(text)![0] : text;
  let result = text.slice(digits.length);
  for (let count = 0; count < digits.length || result.length < width; count++) {
    const parts = count > 0 && count % (decimal ? 3 : 4) === 0;
    result = (digits[digits.length - 1 - count] ?? "0") + (parts ? separator : "") + result;
  }
  return result;
}

/** A finite number as its sign with any prefix, and its digits. */
export function numberText(value: number, spec: Spec): [lead: string, digits: string] {
  const type = spec.type.toLowerCase();
  const { digits: digitsOf, prefix } = FORMATS[type];
  let digits = digitsOf(Math.abs(value), spec);
  const vanishes = prefix === undefined ? spec.noNegativeZero && !/[1-9]/.test(digits) : value > -1;
  const negative = value < 0 && !vanishes;
  const lead = (negative ? "-" : spec.sign ?? "") + (spec.alternate ? prefix ?? "" : "");
  const zeros = spec.zero || (spec.align === "=" && spec.fill === "0");
  const width = zeros ? spec.width - lead.length : 0;
  digits = spec.grouping
    ? grouped(digits, spec.grouping, !prefix, width)
    : digits.padStart(width, "0");
  return type === spec.type ? [lead, digits] : [lead.toUpperCase(), digits.toUpperCase()];
}
