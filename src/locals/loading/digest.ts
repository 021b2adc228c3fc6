const hex = (word: number): string => (word >>> 0).toString(16).padStart(8, "0");

/**
 * 16 hex digits that tell texts apart. It guards against accidents only, which is enough in a
 * private folder, and loading `node:crypto` would cost Deno more than the hashing does.
 */
export function digest(...texts: string[]): string {
  let high = 0x243f6a88;
  let low = 0x13198a2e;
  for (const text of texts) {
    // Two characters at a step, since each step must wait for the one before.
    for (let index = 0; index < text.length; index += 2) {
      const next = index + 1 < text.length ? text.charCodeAt(index + 1) : 0;
      const unit = text.charCodeAt(index) | next << 16;
      high = Math.imul(high ^ unit, 0x2c1b3c6d);
      high ^= high >>> 15;
      low = Math.imul(low ^ unit, 0x297a2d39);
      low ^= low >>> 13;
    }
    high = (high + text.length) | 0;
    low = ~low;
  }
  return hex(high) + hex(low);
}
