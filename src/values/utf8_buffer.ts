/** Building a text as bytes. To join a string from small pieces and encode it costs twice as much. */

const FIRST_BYTES = 1024;
/** The memory of a larger text is not kept for the next. */
const KEPT_BYTES = 1 << 16;
const CACHED_VIEWS = 512;
/** Past this, the engine's own scanning and encoding beat a loop. */
export const LONGEST_COPIED = 64;
const BACKSLASH = 0x5c;

let encoder: TextEncoder | undefined;
let decoder: TextDecoder | undefined;

/** A text as UTF-8 of its own. */
export function utf8(text: string): Uint8Array {
  return (encoder ??= new TextEncoder()).encode(text);
}

/** A text that grows at its end. A surrogate that stands alone becomes U+FFFD. */
export class Utf8Buffer {
  /** Replaced as the text grows. */
  bytes: Uint8Array = new Uint8Array(FIRST_BYTES);
  length = 0;
  /** Making a view costs as much as encoding a short record. */
  #views: (Uint8Array | undefined)[] | undefined;

  /** Lengthens the text by `count` bytes for the caller to fill, and returns where they start. */
  extend(count: number): number {
    const start = this.length;
    if (start + count > this.bytes.length) this.#grow(count);
    this.length = start + count;
    return start;
  }

  addByte(byte: number): void {
    const start = this.extend(1);
    this.bytes[start] = byte;
  }

  addBytes(bytes: Uint8Array): void {
    const start = this.extend(bytes.length);
    this.bytes.set(bytes, start);
  }

  /** Adds a text only if it is short and printable ASCII, with no backslash and no `barred`. */
  addIfPlain(text: string, barred: number = BACKSLASH): boolean {
    const count = text.length;
    if (count > LONGEST_COPIED) return false;
    const start = this.length;
    if (start + count > this.bytes.length) this.#grow(count);
    const { bytes } = this;
    for (let at = 0; at < count; at++) {
      const code = text.charCodeAt(at);
      if (code < 0x20 || code > 0x7e || code === BACKSLASH || code === barred) return false;
      bytes[start + at] = code;
    }
    this.length = start + count;
    return true;
  }

  addText(text: string): void {
    if (this.addIfPlain(text)) return;
    if (text.length * 3 > KEPT_BYTES) return this.addBytes(utf8(text));
    if (this.length + text.length * 3 > this.bytes.length) this.#grow(text.length * 3);
    encoder ??= new TextEncoder();
    this.length += encoder.encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  /** The bytes so far, in memory that the next text overwrites. */
  view(): Uint8Array {
    const { length } = this;
    if (length >= CACHED_VIEWS) return this.bytes.subarray(0, length);
    return (this.#views ??= new Array(CACHED_VIEWS))[length] ??= this.bytes.subarray(0, length);
  }

  text(): string {
    return (decoder ??= new TextDecoder("utf-8", { ignoreBOM: true })).decode(this.view());
  }

  clear(): void {
    this.length = 0;
    if (this.bytes.length > KEPT_BYTES) this.#replace(new Uint8Array(FIRST_BYTES));
  }

  #grow(count: number): void {
    const grown = new Uint8Array(Math.max(this.length + count, this.bytes.length * 2));
    grown.set(this.bytes.subarray(0, this.length));
    this.#replace(grown);
  }

  #replace(bytes: Uint8Array): void {
    this.bytes = bytes;
    this.#views = undefined;
  }
}

let spare: Utf8Buffer | undefined;

/** The text that `build` adds to an empty buffer. */
export function built(build: (out: Utf8Buffer) => void): string {
  const out = spare ?? new Utf8Buffer();
  spare = undefined;
  build(out);
  const text = out.text();
  out.clear();
  spare = out;
  return text;
}
