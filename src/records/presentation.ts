/** Colours, IDs, byte sizes and durations, as people read them. */

/** Marks parts of a text by their role. */
export type Palette = Record<"dim" | "name" | "warning" | "error", (text: string) => string>;

const ansi = (code: string) => (text: string): string => `\x1b[${code}m${text}\x1b[0m`;
const same = (text: string): string => text;

/** For a terminal. */
export const COLOUR: Palette = {
  dim: ansi("2"),
  name: ansi("36"),
  warning: ansi("33"),
  error: ansi("1;31"),
};

/** For a file or a pipe. */
export const PLAIN: Palette = { dim: same, name: same, warning: same, error: same };

function hexDigit(id: number, shift: number): number {
  const digit = (id >>> shift) & 15;
  return digit + (digit < 10 ? 0x30 : 0x57);
}

/** An ID as `0x983305b7`. */
export function formatId(id: number): string {
  // One flat string, where joining pieces would allocate for each.
  // deno-fmt-ignore
  return String.fromCharCode(
    0x30, 0x78,
    hexDigit(id, 28), hexDigit(id, 24), hexDigit(id, 20), hexDigit(id, 16),
    hexDigit(id, 12), hexDigit(id, 8), hexDigit(id, 4), hexDigit(id, 0),
  );
}

/** A count with its noun, as `1 byte` or `2 bytes`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** What stands before the message of a record that counts an error's repeats. */
export function repeatsPrefix(repeats: number | undefined): string {
  return repeats ? `REPEATED ${counted(repeats, "time")}: ` : "";
}

/** A size as `1.5 MiB`. */
export function formatBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log2(Math.max(bytes, 1)) / 10));
  if (power === 0) return counted(bytes, "byte");
  return `${(bytes / 1024 ** power).toFixed(1)} ${"KMGT"[power - 1]}iB`;
}

/** A duration as `0.04 ms`. */
export function formatDuration(milliseconds: number): string {
  return `${milliseconds.toFixed(2)} ms`;
}
