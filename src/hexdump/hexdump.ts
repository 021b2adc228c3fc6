import { formatBatch } from "./batch.ts";
import { type BinaryInput, toBytes } from "./bytes.ts";
import { type HexdumpOptions, type Layout, resolveLayout } from "./options.ts";
import { TEXT } from "./table_rows.ts";
import { BATCH_ROWS, sharedWorkspace } from "./workspace.ts";

/** V8's longest string. It holds on Bun too, so that a program behaves alike everywhere. */
const MAX_STRING_LENGTH: number = 2 ** 29 - 24;

/**
 * Formats bytes as a table of offsets, hex digits and text.
 *
 * @example
 * ```ts
 * import { hexdump } from "@x/debug";
 *
 * hexdump("Hi", { cols: 4, headers: false }); // "00000000  48 69        Hi\n"
 * ```
 *
 * @param input An `ArrayBuffer`, any view of one, or a string as UTF-8.
 * @param options Which bytes to show, and how.
 * @returns Lines that each end in LF, or `""` if there are no bytes to show.
 * @throws {TypeError} If the input is not binary, or an option is unknown or has the wrong type.
 * @throws {RangeError} If an option is out of range, or the dump is too long for one string.
 */
export function hexdump(input: BinaryInput, options?: HexdumpOptions): string {
  const layout = resolveLayout(options);
  const bytes = toBytes(input);
  const { start, cols } = layout;
  const end = Math.min(layout.end, bytes.length);
  if (end <= start) return "";
  const step = BATCH_ROWS * cols;
  if (end - start > step) checkLength(layout, end);

  const space = sharedWorkspace();
  let dump = "";
  for (let from = start, row = 0; from < end; from += step, row += BATCH_ROWS) {
    const to = Math.min(from + step, end);
    const batch = to - from === bytes.length ? bytes : bytes.subarray(from, to);
    dump += space.decode(formatBatch(space, layout, batch, row, TEXT.latin1));
  }
  return dump;
}

function checkLength({ start, cols, split, headers, offsets, ascii }: Layout, end: number): void {
  const rows = Math.ceil((end - start) / cols);
  const tables = split > 0 ? Math.ceil(rows / split) : 1;
  const width = (offsets ? Math.max(8, end.toString(16).length) + 2 : 0) + cols * 3;
  const rowLength = width + (ascii ? 2 + cols : 0);
  const headerLength = headers ? width + (ascii ? "  Text".length : 0) : 0;
  if (rows * rowLength + tables * (headerLength + 1) <= MAX_STRING_LENGTH) return;
  throw new RangeError(
    `Cannot hexdump ${end - start} bytes: a string holds at most ${MAX_STRING_LENGTH} ` +
      "characters. Use hexdumpStream, or set endOffset or rows.",
  );
}
