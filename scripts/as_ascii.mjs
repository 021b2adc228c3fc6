/**
 * Compiled code for a runtime that reads it as Latin-1. esbuild has escaped all but comments and
 * regular expressions, those in `String.raw` included.
 */
export function asAscii(code) {
  const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return code.replace(/[^\0-~]/g, escape);
}
