const CHUNK_BYTES = 1 << 16;

const hex = (word: number): string => (word >>> 0).toString(16).padStart(8, "0");

let scratch: { encoder: TextEncoder; bytes: Uint8Array; words: Int32Array } | undefined;
let [high, low] = [0, 0];

/** Four bytes at a step, in a loop small enough for the engine to compile at once. */
function mix(words: Int32Array, count: number): void {
  let a = high;
  let b = low;
  for (let index = 0; index < count; index++) {
    a = Math.imul(a ^ words[index], 0x2c1b3c6d);
    a ^= a >>> 15;
    b = Math.imul(b ^ words[index], 0x297a2d39);
    b ^= b >>> 13;
  }
  high = a;
  low = b;
}

/**
 * 16 hex digits that tell texts apart. It guards against accidents only, which is enough in a
 * private folder, and loading `node:crypto` would cost Deno more than the hashing does.
 */
export function digest(...texts: string[]): string {
  if (!scratch) {
    const words = new Int32Array(CHUNK_BYTES / 4);
    scratch = { encoder: new TextEncoder(), bytes: new Uint8Array(words.buffer), words };
  }
  const { encoder, bytes, words } = scratch;
  high = 0x243f6a88;
  low = 0x13198a2e;
  for (const text of texts) {
    for (let rest = text; rest !== "";) {
      const { read, written } = encoder.encodeInto(rest, bytes);
      bytes.fill(0, written, written + 3);
      mix(words, (written + 3) >> 2);
      rest = rest.slice(read);
    }
    high = (high + text.length) | 0;
    low = ~low;
  }
  return hex(high) + hex(low);
}
