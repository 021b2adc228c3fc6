/** Lines as an engine counts them, which a frame's line number goes by. */

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;

/** The lines of a source text, without their ends. */
export function splitLines(text: string): string[] {
  return text.split(LINE_BREAK);
}

/** The offset at which each line of a source text starts. */
export function lineStartsOf(text: string): number[] {
  return [0, ...Array.from(text.matchAll(LINE_BREAK), ({ index, 0: end }) => index + end.length)];
}
