import { StringDecoder } from "node:string_decoder";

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
    if (encoding === "utf-8") {
      const decoder = new StringDecoder("utf8");
      return (more) => decoder.write(more as never);
    }
    const decoder = new TextDecoder(encoding);
    return (more) => decoder.decode(more, { stream: true });
  }
}
