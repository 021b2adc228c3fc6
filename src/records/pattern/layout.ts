/** A value as the text of one placeholder. */
import { lazyPattern } from "../../runtime/lazy_pattern.ts";
import { escapeText } from "../../values/escape.ts";
import { contextJson } from "../json_format.ts";
import { numberText } from "./numbers.ts";
import type { Spec } from "./spec.ts";

const CONTINUATION = "    ";
const MISSING = "-";
const SURROGATE = /[\ud800-\udfff]/;
const UNPRINTABLE = lazyPattern(String.raw`[\\']|(?! )[\p{C}\p{Z}]`, "gu");
const SHORT_ESCAPES: Record<string, string | undefined> = {
  "\\": "\\\\",
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
};

function escapeCharacter(character: string): string {
  const hex = character.codePointAt(0)!.toString(16);
  const [mark, length] = hex.length <= 2 ? ["x", 2] : hex.length <= 4 ? ["u", 4] : ["U", 8];
  return `\\${mark}${hex.padStart(length, "0")}`;
}

/** A string in quotes, as Python writes it. No control character is left. */
function repr(text: string): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = text.replace(UNPRINTABLE(), (character) => {
    if (character === "'") return quote === "'" ? "\\'" : "'";
    return SHORT_ESCAPES[character] ?? escapeCharacter(character);
  });
  return quote + escaped + quote;
}

/** Widths count code points, so that a cut never splits one. */
function cut(text: string, length: number | undefined): string {
  if (length === undefined || text.length <= length) return text;
  return [...text.slice(0, length * 2)].slice(0, length).join("");
}

function pad(lead: string, text: string, spec: Spec, natural: Spec["align"]): string {
  if (spec.width === 0 || text.length >= spec.width * 2) return lead + text;
  const gap = spec.width - lead.length - (SURROGATE.test(text) ? [...text] : text).length;
  if (gap <= 0) return lead + text;
  const { fill, align = natural } = spec;
  if (align === "=") return lead + fill.repeat(gap) + text;
  const before = align === "<" ? 0 : align === ">" ? gap : gap >> 1;
  return fill.repeat(before) + lead + text + fill.repeat(gap - before);
}

function textOf(value: unknown, { conversion, type, precision }: Spec): string {
  // A precision that was meant for a number must not cut the text that came in its place.
  const length = type === "" ? precision : undefined;
  if (typeof value === "string" && conversion !== "r" && conversion !== "a") {
    return escapeText(cut(value, length), CONTINUATION);
  }
  // Both forms escape by their own rules; a second pass would spoil their backslashes.
  const text = typeof value === "string"
    ? repr(value)
    : contextJson({ "": value }).slice('{"":'.length, -1);
  return cut(conversion === "a" ? text.replace(/[^ -~]/gu, escapeCharacter) : text, length);
}

/** Writes plain JSON by a spec. What does not suit a numeric format is written as text. */
export function layOut(value: unknown, spec: Spec): string {
  if (value === undefined) return pad("", MISSING, spec, spec.type === "" ? "<" : ">");
  if (typeof value === "number" && Number.isFinite(value) && !spec.conversion) {
    if (spec.type !== "c") return pad(...numberText(value, spec), spec, ">");
    if (value >= 0 && value <= 0x10ffff) value = String.fromCodePoint(Math.trunc(value));
  }
  return pad("", textOf(value, spec), spec, spec.type === "" ? "<" : ">");
}
