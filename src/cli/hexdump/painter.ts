/** Colours a finished dump, so that colour can never change its layout. */
import type { Layout } from "../../hexdump/options.ts";
import { COLOUR } from "../../records/presentation.ts";

const RESET = "\x1b[0m";

/** The first kind that a byte is of gives its colour. */
const KINDS: [isOfKind: (byte: number) => boolean, code: string][] = [
  [(byte) => byte === 0, "2"],
  [(byte) => byte === 0x20 || byte >= 0x09 && byte <= 0x0d, "32"],
  [(byte) => byte < 0x20 || byte === 0x7f, "35"],
  [(byte) => byte < 0x80, "36"],
  [() => true, "33"],
];

const COLOURS: string[] = Array.from(
  { length: 256 },
  (_, byte) => `\x1b[0;${KINDS.find(([isOfKind]) => isOfKind(byte))![1]}m`,
);

/** Colours `cells`, in which each byte has `width` characters. */
function paintCells(cells: string, width: number, colours: string[]): string {
  let [text, from] = ["", 0];
  for (let next = 1; next <= colours.length; next++) {
    if (colours[next] === colours[from]) continue;
    text += colours[from] + cells.slice(from * width, next * width);
    from = next;
  }
  return text + RESET;
}

function paintRow(row: string, { offsets, ascii, cols }: Layout): string {
  const hexAt = offsets ? row.indexOf(" ") + 2 : 0;
  const textAt = hexAt + cols * 3 + 1;
  const hex = row.slice(hexAt, textAt).trimEnd();
  const colours = hex.split(" ").map((digits) => COLOURS[parseInt(digits, 16)]);
  return (offsets ? COLOUR.dim(row.slice(0, hexAt)) : "") + paintCells(hex, 3, colours) +
    row.slice(hexAt + hex.length, textAt) +
    (ascii ? paintCells(row.slice(textAt), 1, colours) : "");
}

/** A function that colours the pieces of one dump, in order. Each piece is whole lines. */
export function painter(layout: Layout): (piece: Uint8Array) => string {
  const decoder = new TextDecoder();
  let startsTable = true;
  function paintLine(line: string): string {
    const isHeader = startsTable && layout.headers;
    startsTable = line === "";
    if (startsTable) return "\n";
    return `${isHeader ? COLOUR.dim(line) : paintRow(line, layout)}\n`;
  }
  return (piece) => decoder.decode(piece).split("\n").slice(0, -1).map(paintLine).join("");
}
