/** Colours, IDs, byte sizes and durations, as people read them. */
import type { Utf8Buffer } from "../values/utf8_buffer.ts";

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

/** An ID as `0x983305b7`. */
export function formatId(id: number): string {
  return `0x${(id >>> 0).toString(16).padStart(8, "0")}`;
}

/** Adds what follows the `0x` of an ID. */
export function addIdDigits(out: Utf8Buffer, id: number): void {
  const start = out.extend(8);
  const { bytes } = out;
  for (let at = 0; at < 8; at++) {
    const digit = (id >>> (28 - 4 * at)) & 15;
    // With no branch, which random digits would mispredict: from 10 on, 39 more give `a` to `f`.
    bytes[start + at] = 0x30 + digit + (((9 - digit) >> 31) & 39);
  }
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
