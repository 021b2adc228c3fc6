const CLASSIC = /^(\d\d)\/(\d\d)\/(\d{4}), (\d\d:\d\d:\d\d)$/;

let lastSecond = "";
let lastMicros = NaN;

/**
 * Microseconds since 1970 for either style of timestamp; `NaN` for anything else. A classic one has
 * no offset, and is taken as local time.
 */
export function parseTime(text: string): number {
  const at = text[2] === "/" ? 20 : 19;
  const second = text.slice(0, at) + text.slice(at + 7);
  if (second !== lastSecond) {
    lastSecond = second;
    lastMicros = Date.parse(second.replace(CLASSIC, "$3-$1-$2T$4")) * 1000;
  }
  return lastMicros + Number(text.slice(at + 1, at + 7));
}
