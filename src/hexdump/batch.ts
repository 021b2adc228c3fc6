import { header } from "./header.ts";
import type { Layout } from "./options.ts";
import { type RowShape, tableRows, TEXT, type TextMode } from "./table_rows.ts";
import { INPUT, type Workspace } from "./workspace.ts";

/**
 * Formats up to `BATCH_ROWS` rows, with the headers that fall among them, at the start of the
 * workspace, and returns the length of the output.
 *
 * @param firstRow How many rows of the dump came before `input`.
 * @param encoding `TEXT.latin1` for a string, `TEXT.utf8` for bytes.
 */
export function formatBatch(
  space: Workspace,
  layout: Layout,
  input: Uint8Array,
  firstRow: number,
  encoding: TextMode,
): number {
  const { cols, split } = layout;
  const text = !layout.ascii ? TEXT.none : layout.forceAsciiOnly ? TEXT.ascii : encoding;
  const end = INPUT + input.length;
  space.bytes.set(input, INPUT);

  let at = 0;
  // Each pass is a run of rows that ends with its table, or where offsets gain a digit.
  for (let from = INPUT, row = firstRow; from < end;) {
    const offset = layout.start + row * cols;
    let digits = 8;
    let wider = 0x1_0000_0000;
    for (; offset >= wider; wider *= 16) digits++;
    const shape: RowShape = { cols, digits: layout.offsets ? digits : 0, text };

    const rowInTable = split > 0 ? row % split : row;
    if (rowInTable === 0) {
      if (row > 0) space.bytes[at++] = 0x0A;
      if (layout.headers) {
        const line = header(shape);
        space.bytes.set(line, at);
        at += line.length;
      }
    }

    let rows = Math.ceil(Math.min(end - from, wider - offset) / cols);
    if (split > 0) rows = Math.min(rows, split - rowInTable);
    const to = Math.min(from + rows * cols, end) | 0;
    at = formatRun(space, from, to, at, offset, shape);
    from = to;
    row += rows;
  }
  return at;
}

function formatRun(
  space: Workspace,
  from: number,
  to: number,
  at: number,
  offset: number,
  shape: RowShape,
): number {
  let done = 0;
  if (space.kernel && shape.cols === 16 && to - from >= 16) {
    done = (to - from) & ~15;
    at = space.kernel.rows(from, from + done, at, offset, shape.digits, shape.text);
  }
  return from + done < to ? tableRows(space, from + done, to, at, offset + done, shape) : at;
}
