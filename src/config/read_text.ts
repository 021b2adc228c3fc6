/** A configuration file as text with LF line ends, however an editor saved it. */
import { readFileSync, statSync } from "node:fs";
import { SourceError } from "./source.ts";

const MAX_BYTES = 1 << 20;

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: bytes.length >> 2 }, (_, index) => {
    const code = view.getUint32(index * 4, littleEndian);
    return String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
  }).join("");
}

/** Without a byte-order mark, the zero bytes of the first character, which is ASCII, tell. */
function decode(bytes: Uint8Array): string {
  const [a, b, c, d] = bytes;
  if (a === 0 && b === 0) return decodeUtf32(bytes, false);
  if (c === 0 && d === 0) return decodeUtf32(bytes, true);
  if (a === 0xfe && b === 0xff || a === 0) return new TextDecoder("utf-16be").decode(bytes);
  return new TextDecoder(a === 0xff && b === 0xfe || b === 0 ? "utf-16le" : "utf-8").decode(bytes);
}

/** Bytes of an unknown code page do no harm in a comment line. Elsewhere they would be a guess. */
function checkEncoding(text: string): void {
  const index = text.split("\n")
    .findIndex((line) => /[\0\ufffd]/.test(line) && !/^\s*(?:#|;|\/\/)/.test(line));
  if (index < 0) return;
  throw new SourceError("this is not UTF-8 or UTF-16 text: save the file as UTF-8", {
    line: index + 1,
  });
}

/** Reads a file of at most 1 MiB. Under Deno it needs only read permission on that file. */
export function readText(path: string): string {
  // Looked at first, because opening a pipe could block for ever.
  const info = statSync(path);
  if (!info.isFile()) throw new SourceError("it is not a regular file");
  if (info.size > MAX_BYTES) {
    throw new SourceError(`it has ${info.size} bytes, and the limit is 1 MiB`);
  }
  const text = decode(readFileSync(path)).replace(/^\ufeff+/, "").replace(/\r\r?\n|\r/g, "\n");
  checkEncoding(text);
  return text;
}
