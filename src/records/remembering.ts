/** The parts that many lines share, encoded once. */
import { Utf8Buffer } from "../values/utf8_buffer.ts";
import { LEVELS } from "./levels.ts";

const MOST_NAMES = 1000;
const LONGEST_NAME = 256;
const POOL_BYTES = 768;

let pool: Utf8Buffer | undefined;

/** An array of its own costs Deno ten times as much, which names that never repeat would feel. */
function pooled(text: string): Uint8Array {
  if (!pool || pool.length > POOL_BYTES) pool = new Utf8Buffer();
  const start = pool.length;
  pool.addText(text);
  return pool.bytes.subarray(start, pool.length);
}

/** The bytes of the text that `make` gives for a name. */
export function remembering(make: (name: string) => string): (name: string) => Uint8Array {
  const known = new Map<string, Uint8Array>();
  return (name: string): Uint8Array => {
    let bytes = known.get(name);
    if (bytes) return bytes;
    bytes = pooled(make(name));
    if (known.size >= MOST_NAMES) known.clear();
    if (name.length <= LONGEST_NAME) known.set(name, bytes);
    return bytes;
  };
}

/** Like `remembering`, by a level and a name. */
export function rememberingSources(
  make: (level: number, name: string) => string,
): (level: number, name: string) => Uint8Array {
  const byLevel: ((name: string) => Uint8Array)[] = [];
  const at = (level: number): (name: string) => Uint8Array =>
    remembering((name) => make(level, name));
  return (level: number, name: string): Uint8Array =>
    level <= LEVELS.CRITICAL ? (byLevel[level] ??= at(level))(name) : pooled(make(level, name));
}
