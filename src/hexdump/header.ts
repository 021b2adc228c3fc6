import { type RowShape, TEXT } from "./table_rows.ts";

const LABELS: string = "00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F";

const cache: Map<number, Uint8Array> = new Map();

/** The header line above rows of this shape, as ASCII. */
export function header({ cols, digits, text }: RowShape): Uint8Array {
  const key = digits << 8 | cols << 2 | text;
  let line = cache.get(key);
  if (!line) {
    const before = digits > 0 ? "Offset".padEnd(digits + 2) : "";
    const after = text === TEXT.none ? "" : "  Text";
    line = new TextEncoder().encode(`${before}${LABELS.slice(0, cols * 3 - 1)}${after}\n`);
    cache.set(key, line);
  }
  return line;
}
