/** Lists the members of a tar archive. */
import { Debug, traced } from "@x/debug";

const BLOCK = 512;

@traced
export class TarArchive {
  #bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  static recognises(bytes: Uint8Array): boolean {
    return new TextDecoder().decode(bytes.subarray(257, 262)) === "ustar";
  }

  summary(): string {
    const members: { name: string; size: number }[] = [];
    for (let offset = 0; this.#bytes[offset] !== 0;) {
      const member = this.member(offset);
      members.push(member);
      offset += BLOCK + Math.ceil(member.size / BLOCK) * BLOCK;
    }
    Debug.inspect(members.slice(0, 3), "first members");
    return `a tar archive of ${members.length} members`;
  }

  member(offset: number): { name: string; size: number } {
    const header = new Uint8Array(this.#bytes.buffer, offset, BLOCK);
    const field = (from: number, to: number): string =>
      new TextDecoder().decode(header.subarray(from, to)).split("\0")[0];
    return { name: field(0, 100), size: parseInt(field(124, 136), 8) };
  }
}
