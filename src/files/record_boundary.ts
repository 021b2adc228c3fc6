/**
 * Where records begin, in text, JSON or a mix. A block runs from a line `-- START OF …` to a line
 * `-- END OF …`. Outside a block, every line that does not start with a space starts a record.
 */

/** The byte that ends a line. */
export const LF = 0x0a;

const SPACE = 0x20;
const DASH = 0x2d;
const BLOCK_START = "-- START OF ";
const BLOCK_END = "-- END OF ";

/** How many bytes of a line {@linkcode lineKind} looks at. */
export const KIND_BYTES: number = BLOCK_START.length;

/** An `"unindented"` line starts a record unless it stands in a block. */
export type LineKind = "blockStart" | "blockEnd" | "indented" | "unindented";

function hasPrefix(bytes: Uint8Array, start: number, prefix: string): boolean {
  for (let index = 0; index < prefix.length; index++) {
    if (bytes[start + index] !== prefix.charCodeAt(index)) return false;
  }
  return true;
}

/** The kind of the line that begins at `bytes[start]`. */
export function lineKind(bytes: Uint8Array, start: number): LineKind {
  if (bytes[start] === SPACE) return "indented";
  if (bytes[start] !== DASH) return "unindented";
  if (hasPrefix(bytes, start, BLOCK_START)) return "blockStart";
  return hasPrefix(bytes, start, BLOCK_END) ? "blockEnd" : "unindented";
}
