/** Only this many keys are compared, so that a miss in a huge collection stays cheap. */
const MOST_KEYS = 1000;
const LONGEST_KEY = 64;

function bare(key: string): string {
  return key.toLowerCase().replace(/[-_ ]/g, "");
}

/** The slips of typing that part two words. Swapping neighbours is one slip. */
function slips(from: string, to: string, most: number): number {
  if (Math.abs(from.length - to.length) > most) return Infinity;
  let older: number[] = [];
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < to.length; j++) {
      const swapped = from[i] === to[j - 1] && from[i - 1] === to[j] ? older[j - 1] + 1 : Infinity;
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(from[i] !== to[j]), swapped));
    }
    if (Math.min(...next) > most) return Infinity;
    [older, row] = [row, next];
  }
  return row[to.length];
}

/** The key that was probably meant, if one is near enough. For `"7"` that may be `7`. */
export function similarKey(wanted: unknown, keys: Iterable<unknown>): string | number | undefined {
  if (typeof wanted !== "string" && typeof wanted !== "number") return undefined;
  if (String(wanted).length > LONGEST_KEY) return undefined;
  const word = bare(String(wanted));
  // One number is no misspelling of another.
  let most = /^[\d.]*$/.test(word) ? 0 : Math.min(3, Math.floor(word.length / 3));
  let best: string | number | undefined;
  let seen = 0;
  for (const key of keys) {
    if (most < 0 || ++seen > MOST_KEYS) break;
    if (typeof key !== "string" && typeof key !== "number") continue;
    const distance = String(key).length > LONGEST_KEY
      ? Infinity
      : slips(word, bare(`${key}`), most);
    if (distance <= most) [best, most] = [key, distance - 1];
  }
  return best;
}
