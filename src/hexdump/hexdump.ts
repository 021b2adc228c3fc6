import { formatBatch } from "./batch.ts";
import { type BinaryInput, toBytes } from "./bytes.ts";
import { type HexdumpOptions, type Layout, resolveLayout } from "./options.ts";
import { TEXT } from "./table_rows.ts";
import { BATCH_ROWS, latin1Decoder, sharedWorkspace } from "./workspace.ts";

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
  const space = sharedWorkspace();
  if (end - start <= step) {
    const batch = end - start === bytes.length ? bytes : bytes.subarray(start, end);
    return space.decode(formatBatch(space, layout, batch, 0, TEXT.latin1));
  }
  const whole = scratchOf(longestLength(layout, end));
  let length = 0;
  for (let from = start, row = 0; from < end; from += step, row += BATCH_ROWS) {
    const batch = bytes.subarray(from, Math.min(from + step, end));
    const written = formatBatch(space, layout, batch, row, TEXT.latin1);
    whole.set(space.bytes.subarray(0, written), length);
    length += written;
  }
  return latin1Decoder(whole.buffer)(length);
}

let scratch: WeakRef<Uint8Array<ArrayBuffer>> | undefined;

/** New memory costs a long dump more than its formatting does, so the next may use this again. */
function scratchOf(length: number): Uint8Array<ArrayBuffer> {
  const kept = scratch?.deref();
  if (kept && kept.length >= length) return kept;
  const made = new Uint8Array(length);
  if (typeof WeakRef === "function") scratch = new WeakRef(made);
  return made;
}

/** The most characters that a dump can have. Throws if no string holds so many. */
function longestLength(
  { start, cols, split, headers, offsets, ascii }: Layout,
  end: number,
): number {
  const rows = Math.ceil((end - start) / cols);
  const tables = split > 0 ? Math.ceil(rows / split) : 1;
  const width = (offsets ? Math.max(8, end.toString(16).length) + 2 : 0) + cols * 3;
  const rowLength = width + (ascii ? 2 + cols : 0);
  const headerLength = headers ? width + (ascii ? "  Text".length : 0) : 0;
  const length = rows * rowLength + tables * (headerLength + 1);
  if (length <= MAX_STRING_LENGTH) return length;
  throw new RangeError(
    `Cannot hexdump ${end - start} bytes: a string holds at most ${MAX_STRING_LENGTH} ` +
      "characters. Use hexdumpStream, or set endOffset or rows.",
  );
}
