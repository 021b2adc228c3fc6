// The format, written for clarity alone, and the random cases that the fast paths are held to.
import fc from "fast-check";
import type { HexdumpOptions } from "../../src/hexdump/options.ts";

const hex = (value: number, digits = 2) => value.toString(16).toUpperCase().padStart(digits, "0");

/** The dump of an input of which `bytes` is the part from `position` on. */
export function reference(bytes: Uint8Array, options: HexdumpOptions = {}, position = 0) {
  const { startOffset = 0, endOffset = Infinity, cols = 16, rows = Infinity } = options;
  const { split = 0, headers = true, offsets = true, ascii = true } = options.rawOutput
    ? { split: 0, headers: false, offsets: false, ascii: false }
    : options;
  const character = (byte: number) =>
    (byte >= 0x20 && byte <= 0x7E) || (!options.forceAsciiOnly && byte >= 0xA1 && byte !== 0xAD)
      ? String.fromCharCode(byte)
      : ".";
  const line = (offset: string, values: number[], text: string) => {
    const digits = values.map((value) => hex(value)).join(" ");
    const rest = ascii ? `${digits.padEnd(cols * 3 - 1)}  ${text}` : digits;
    return `${offsets ? `${offset}  ` : ""}${rest}\n`;
  };
  const shown = bytes.slice(startOffset - position, endOffset - position);
  let dump = "";
  for (let row = 0; row < rows && row * cols < shown.length; row++) {
    const offset = hex(startOffset + row * cols, 8);
    if (row === 0 || (split > 0 && row % split === 0)) {
      if (row > 0) dump += "\n";
      if (headers) dump += line("Offset".padEnd(offset.length), [...Array(cols).keys()], "Text");
    }
    const values = [...shown.slice(row * cols, (row + 1) * cols)];
    dump += line(offset, values, values.map(character).join(""));
  }
  return dump;
}

/** Repeatable bytes of every value. */
export function noise(length: number) {
  let state = 1;
  return Uint8Array.from({ length }, () => (state = Math.imul(state, 1664525) + 12345 | 0) >>> 24);
}

export const RUNS = { seed: 20261219, numRuns: 400 };

export const anyBytes = fc.uint8Array({ maxLength: 400, size: "max" });

export const anyChunkSizes = fc.array(fc.nat(70), { maxLength: 20 });

export const anyOptions: fc.Arbitrary<HexdumpOptions> = fc.record({
  startOffset: fc.nat(60),
  endOffset: fc.integer({ min: 60, max: 450 }),
  cols: fc.integer({ min: 1, max: 16 }),
  rows: fc.integer({ min: 1, max: 30 }),
  split: fc.nat(5),
  headers: fc.boolean(),
  offsets: fc.boolean(),
  ascii: fc.boolean(),
  rawOutput: fc.boolean(),
  forceAsciiOnly: fc.boolean(),
}, { requiredKeys: [] });

/** `bytes` in chunks of the given sizes, and then the rest. */
export function cut(bytes: Uint8Array, sizes: number[]) {
  let at = 0;
  return [...sizes, bytes.length].map((size) => bytes.slice(at, at += size));
}
