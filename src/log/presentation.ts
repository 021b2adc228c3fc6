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

const HEX: string[] = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

/** An ID as `0x983305b7`. */
export function formatId(id: number): string {
  return "0x" + HEX[id >>> 24] + HEX[(id >>> 16) & 255] + HEX[(id >>> 8) & 255] + HEX[id & 255];
}

/** A count with its noun, as `1 byte` or `2 bytes`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** A duration as `0.04 ms`. */
export function formatDuration(milliseconds: number): string {
  return `${milliseconds.toFixed(2)} ms`;
}
