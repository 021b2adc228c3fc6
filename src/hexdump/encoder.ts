import { formatBatch } from "./batch.ts";
import { type HexdumpOptions, type Layout, resolveLayout } from "./options.ts";
import { TEXT } from "./table_rows.ts";
import { BATCH_ROWS, sharedWorkspace, type Workspace } from "./workspace.ts";

/**
 * Takes a piece of a dump as UTF-8. The bytes are lent, and the next dump of any kind overwrites
 * them: write or copy them before returning.
 */
export type HexdumpSink = (text: Uint8Array) => void;

/** Turns chunks of bytes into the UTF-8 of their hexdump, in constant memory. */
export class HexdumpEncoder {
  readonly #sink: HexdumpSink;
  readonly #layout: Layout;
  readonly #space: Workspace;
  /** A row that the next chunk has yet to fill. */
  readonly #held: Uint8Array;
  #heldLength: number = 0;
  #position: number;
  #row: number = 0;
  #ended: boolean = false;

  /**
   * @param sink Takes the output, piece by piece.
   * @param options As for `hexdump`.
   * @param position Where in the input the first chunk starts. A caller that has sought to
   * `startOffset` passes that.
   * @param space Where to format.
   */
  constructor(
    sink: HexdumpSink,
    options?: HexdumpOptions,
    position: number = 0,
    space: Workspace = sharedWorkspace(),
  ) {
    const layout = resolveLayout(options);
    if (!Number.isInteger(position) || position < 0 || position > layout.start) {
      throw new RangeError(
        `Cannot start a hexdump: expected a position from 0 to ${layout.start}, got ${position}`,
      );
    }
    this.#sink = sink;
    this.#layout = layout;
    this.#space = space;
    this.#held = new Uint8Array(layout.cols);
    this.#position = position;
  }

  /** How many more bytes `endOffset` and `rows` call for: 0 when reading can stop, or `Infinity`. */
  get remaining(): number {
    return this.#ended ? 0 : Math.max(0, this.#layout.end - this.#position);
  }

  /** Formats the rows that `chunk` completes. The caller may reuse `chunk` afterwards. */
  write(chunk: Uint8Array): void {
    const { start, cols } = this.#layout;
    let from = Math.max(0, start - this.#position);
    const to = Math.min(chunk.length, this.remaining);
    this.#position += chunk.length;

    if (this.#heldLength > 0) {
      from = Math.min(to, cols - this.#heldLength);
      this.#hold(chunk.subarray(0, from));
      if (this.#heldLength === cols) this.#release();
    }
    while (to - from >= cols) {
      const length = Math.min(BATCH_ROWS, Math.floor((to - from) / cols)) * cols;
      this.#emit(chunk.subarray(from, from + length));
      from += length;
    }
    if (from < to) this.#hold(chunk.subarray(from, to));
    if (this.remaining === 0) this.#release();
  }

  /** Formats the short last row, if there is one. Later chunks are ignored. */
  end(): void {
    this.#ended = true;
    this.#release();
  }

  #hold(bytes: Uint8Array): void {
    this.#held.set(bytes, this.#heldLength);
    this.#heldLength += bytes.length;
  }

  #release(): void {
    const length = this.#heldLength;
    this.#heldLength = 0;
    if (length > 0) this.#emit(this.#held.subarray(0, length));
  }

  #emit(batch: Uint8Array): void {
    const length = formatBatch(this.#space, this.#layout, batch, this.#row, TEXT.utf8);
    this.#row += Math.ceil(batch.length / this.#layout.cols);
    this.#sink(this.#space.bytes.subarray(0, length));
  }
}
