import { toBytes } from "./bytes.ts";
import { HexdumpEncoder } from "./encoder.ts";
import type { HexdumpOptions } from "./options.ts";

/**
 * A stream from bytes to the UTF-8 of their hexdump, for input of any length. The text is that of
 * `hexdump`, however the input is cut into chunks. At `endOffset` or `rows` the output closes and
 * the source is cancelled.
 *
 * @example
 * ```ts
 * import { hexdumpStream } from "@x/debug";
 *
 * const dump = new Blob(["Hi"]).stream().pipeThrough(hexdumpStream({ rawOutput: true }));
 * await new Response(dump).text(); // "48 69\n"
 * ```
 *
 * @param options Which bytes to show, and how.
 * @returns The transform stream.
 * @throws {TypeError} If an option is unknown or has the wrong type.
 * @throws {RangeError} If an option is out of range.
 */
export function hexdumpStream(options?: HexdumpOptions): TransformStream<Uint8Array, Uint8Array> {
  let output: TransformStreamDefaultController<Uint8Array>;
  const encoder = new HexdumpEncoder((text) => output.enqueue(text.slice()), options);
  return new TransformStream<Uint8Array, Uint8Array>({
    start(controller): void {
      output = controller;
    },
    transform(chunk): void {
      encoder.write(toBytes(chunk));
      if (encoder.remaining === 0) output.terminate();
    },
    flush: (): void => encoder.end(),
  });
}
