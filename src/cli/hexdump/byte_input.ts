import { closeSync, fstatSync, openSync } from "node:fs";
import { readBytes, STDIN } from "../../reader/read_bytes.ts";
import { inputSize } from "../log_input.ts";

const CHUNK_BYTES = 1 << 18;

/** The bytes of a file or of stdin, read into one buffer. */
export class ByteInput {
  /** 0 where it is not known. */
  readonly size: number;
  /** Where in the input the next read starts. */
  position: number;
  readonly #file: number;
  readonly #seeks: boolean;
  readonly #buffer: Uint8Array = new Uint8Array(CHUNK_BYTES);

  /** Opens `path`, or stdin for `-`, and moves to `start` if that takes no reading. */
  constructor(path: string, start: number) {
    const named = path !== "-";
    this.size = named ? inputSize(path) : 0;
    this.#file = named ? openSync(path, "r") : STDIN;
    const stats = named && start > 0 ? fstatSync(this.#file) : undefined;
    // A file in /proc claims to be empty, and may not bear a seek.
    this.#seeks = stats !== undefined &&
      (stats.isBlockDevice() || stats.isFile() && stats.size > 0);
    this.position = this.#seeks ? start : 0;
  }

  /** The next bytes, `most` at most and none at the end. They last until the next call. */
  read(most: number): Uint8Array {
    const room = this.#buffer.subarray(0, most);
    const length = readBytes(this.#file, room, this.#seeks ? this.position : null);
    this.position += length;
    return room.subarray(0, length);
  }

  close(): void {
    if (this.#file !== STDIN) closeSync(this.#file);
  }
}
