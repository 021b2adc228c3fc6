/** Reads the header and the last section of a 64-bit executable for Linux, macOS or Windows. */
import { Debug, traced } from "@x/debug";

interface Layout {
  format: string;
  /** Where the table of sections starts, how many entries it has, and the size of one. */
  table: { offset: number; count: number; entrySize: number };
}

/** By the file's first two bytes. */
const LAYOUTS: Record<number, ((view: DataView) => Layout) | undefined> = {
  0x7f45: (view) => ({
    format: "ELF",
    table: {
      offset: Number(view.getBigUint64(40, true)),
      count: view.getUint16(60, true),
      entrySize: view.getUint16(58, true),
    },
  }),
  0xcffa: (view) => ({
    format: "Mach-O",
    table: { offset: 32, count: 1, entrySize: view.getUint32(20, true) },
  }),
  0x4d5a: (view) => {
    const header = view.getUint32(60, true);
    const offset = header + 24 + view.getUint16(header + 20, true);
    return {
      format: "PE",
      table: { offset, count: view.getUint16(header + 6, true), entrySize: 40 },
    };
  },
};

@traced
export class Executable {
  #view: DataView;

  constructor(bytes: Uint8Array) {
    this.#view = new DataView(bytes.buffer);
  }

  summary(): string {
    const layout = LAYOUTS[this.#view.getUint16(0)]?.(this.#view);
    if (!layout) throw new TypeError("Cannot read the file: it is no executable or tar archive");
    Debug.inspect(layout, "layout");
    const { offset, count, entrySize } = layout.table;
    this.lastWord(offset + (count - 1) * entrySize, entrySize);
    return `${layout.format} executable, ${count} entries in its table`;
  }

  lastWord(entry: number, entrySize: number): number {
    const position = entry + entrySize - 4;
    const word = this.#view.getUint32(position, true);
    return word;
  }
}
