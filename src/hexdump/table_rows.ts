import type { Workspace } from "./workspace.ts";

/** How the text column is written. The numbers are those that `kernel.wat` takes. */
export const TEXT = { none: 0, ascii: 1, latin1: 2, utf8: 3 } as const;

/** One of the values of {@linkcode TEXT}. */
export type TextMode = (typeof TEXT)[keyof typeof TEXT];

/** What all rows of one run have in common. */
export interface RowShape {
  readonly cols: number;
  /** Digits of an offset; 0 for no offset column. */
  readonly digits: number;
  readonly text: TextMode;
}

interface Tables {
  /** Per byte: two digits and two spaces, little-endian. */
  readonly hex: Uint32Array;
  /** Per text mode and byte: the character's one or two bytes, little-endian. */
  readonly characters: Uint16Array;
}

let tables: Tables | undefined;

function buildTables(): Tables {
  const digit = (nibble: number): number => "0123456789ABCDEF".charCodeAt(nibble);
  const hex = new Uint32Array(256);
  const characters = new Uint16Array(4 * 256).fill(0x2E);
  for (let byte = 0; byte < 256; byte++) {
    hex[byte] = 0x20200000 | digit(byte & 15) << 8 | digit(byte >> 4);
    if (byte >= 0x20 && byte <= 0x7E) {
      for (const mode of Object.values(TEXT)) characters[mode << 8 | byte] = byte;
    } else if (byte >= 0xA1 && byte !== 0xAD) {
      characters[TEXT.latin1 << 8 | byte] = byte;
      characters[TEXT.utf8 << 8 | byte] = (byte & 0xBF) << 8 | 0xC0 | byte >> 6;
    }
  }
  return { hex, characters };
}

/**
 * Formats the workspace's bytes in `from..to` at address `at`, and returns the end of the output.
 * Unlike the kernel, it takes any number of columns and a short last row.
 */
export function tableRows(
  { bytes, view }: Workspace,
  from: number,
  to: number,
  at: number,
  offset: number,
  { cols, digits, text }: RowShape,
): number {
  const { hex, characters } = tables ??= buildTables();
  for (; from < to; from += cols, offset += cols) {
    const end = Math.min(from + cols, to);
    if (digits > 0) {
      for (let place = digits - 1; place >= 8; place--) {
        bytes[at++] = hex[Math.floor(offset / 16 ** place) & 15] >> 8;
      }
      view.setUint16(at, hex[offset >>> 24], true);
      view.setUint16(at + 2, hex[offset >>> 16 & 255], true);
      view.setUint16(at + 4, hex[offset >>> 8 & 255], true);
      view.setUint32(at + 6, hex[offset & 255], true);
      at += 10;
    }
    for (let i = from; i < end; i++, at += 3) view.setUint32(at, hex[bytes[i]], true);
    if (text === TEXT.none) {
      at--;
    } else {
      for (let i = end; i < from + cols; i++, at += 3) view.setUint32(at, 0x20202020);
      at++;
      for (let i = from; i < end; i++) {
        const character = characters[text << 8 | bytes[i]];
        view.setUint16(at, character, true);
        // Not a condition, which random bytes would make the processor mispredict.
        at += 1 + (character >> 15);
      }
    }
    bytes[at++] = 0x0A;
  }
  return at;
}
