import { StringDecoder } from "node:string_decoder";
import { notifyOnce } from "../records/failures.ts";

/** The bytes do not tell which code page it is, and a guess would show wrong letters as right. */
export function warnOfEncoding(name: string): void {
  notifyOnce(
    `${name} has bytes that are not UTF-8, and they read as U+FFFD. If it was saved in a legacy ` +
      "code page, convert it, as with: iconv -f WINDOWS-1252 -t UTF-8",
  );
}

/** How often U+FFFD itself is written in UTF-8, as it is where a program logged one. */
function writtenReplacements(bytes: number[]): number {
  return bytes.filter((byte, at) =>
    byte === 0xef && bytes[at + 1] === 0xbf && bytes[at + 2] === 0xbd
  ).length;
}

function utf8Decoder(onInvalid: () => void): (bytes: Uint8Array) => string {
  const decoder = new StringDecoder("utf8");
  let before: number[] = [];
  let isValid = true;
  return (bytes): string => {
    const text = decoder.write(bytes as never);
    if (isValid && text.includes("\uFFFD")) {
      isValid = text.split("\uFFFD").length - 1 <= writtenReplacements([...before, ...bytes]);
      if (!isValid) onInvalid();
    }
    before = [...before, ...bytes.subarray(-2)].slice(-2);
    return text;
  };
}

/** The first character of a log is ASCII, so a zero byte beside it gives UTF-16 away. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}

/** Turns the bytes of a log into text with LF line ends, however an editor saved it. */
export class Decoder {
  #decode: ((bytes: Uint8Array) => string) | undefined;
  #held = "";
  readonly #onInvalid: () => void;

  /** `onInvalid` is called once, if the bytes are neither UTF-8 nor UTF-16. */
  constructor(onInvalid: () => void) {
    this.#onInvalid = onInvalid;
  }

  /** The text of the next bytes. A character or a CRLF that is cut in two waits for its end. */
  push(bytes: Uint8Array): string {
    const isFirst = this.#decode === undefined;
    this.#decode ??= this.#choose(bytes);
    let text = this.#held + this.#decode(bytes);
    if (isFirst && text.startsWith("\uFEFF")) text = text.slice(1);
    this.#held = "";
    if (!text.includes("\r")) return text;
    // The writer escapes every CR, so one in the file is always part of a line end.
    if (text.endsWith("\r")) [text, this.#held] = [text.slice(0, -1), "\r"];
    return text.replace(/\r+\n|\r/g, "\n");
  }

  /** What was waiting at the end of the file. */
  end(): string {
    return this.#held === "" ? "" : "\n";
  }

  #choose(bytes: Uint8Array): (bytes: Uint8Array) => string {
    const encoding = encodingOf(bytes);
    if (encoding === "utf-8") return utf8Decoder(this.#onInvalid);
    const decoder = new TextDecoder(encoding);
    return (more) => decoder.decode(more, { stream: true });
  }
}
