import { Buffer } from "node:buffer";
import { hexdump as thingHexdump } from "@thi.ng/hex";
import hexer from "hexer";
import { hexy } from "hexy";
import { HexdumpEncoder } from "../src/hexdump/encoder.ts";
import { hexdump } from "../src/hexdump/hexdump.ts";
import { compare } from "./compare.ts";

function noise(length: number) {
  const bytes = Buffer.alloc(length);
  for (let i = 0, state = 1; i < length; i++) {
    state = Math.imul(state, 1664525) + 1013904223 | 0;
    bytes[i] = state >>> 24;
  }
  return bytes;
}

/** Engines join concatenated strings only when one is first read, and a user always reads it. */
const read = (text: string) => text.charCodeAt(text.length >> 1);

for (const [label, size] of [["512 B", 512], ["64 KiB", 1 << 16], ["1 MiB", 1 << 20]] as const) {
  const bytes = noise(size);
  const finished = Buffer.from(hexdump(bytes), "latin1");
  const encoder = new HexdumpEncoder(() => {});
  compare({
    name: `hexdump ${label}, with the string read`,
    cases: {
      "@x/debug": () => read(hexdump(bytes)),
      hexy: () => read(hexy(bytes, { format: "twos", caps: "upper" })),
      hexer: () => read(hexer(bytes, { group: 1 })),
      "@thi.ng/hex": () => read(thingHexdump(bytes, 0, size)),
    },
    target: { speedup: 20 },
    references: {
      "floor: only decoding the finished bytes": () => read(finished.toString("latin1")),
      "@x/debug, UTF-8 bytes only": () => encoder.write(bytes),
    },
  });
}
