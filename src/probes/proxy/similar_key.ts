import { bare, editDistance } from "../../records/options.ts";

/** Only this many keys are compared, so that a miss in a huge collection stays cheap. */
const MOST_KEYS = 1000;
const LONGEST_KEY = 64;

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
      : editDistance(word, bare(`${key}`), 1, most);
    if (distance <= most) [best, most] = [key, distance - 1];
  }
  return best;
}
