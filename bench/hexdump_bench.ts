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

/** Engines join concatenated strings only when one is first read. */
const joined = (text: string) => text.charCodeAt(text.length >> 1);

for (const [label, size] of [["512 B", 512], ["64 KiB", 1 << 16], ["1 MiB", 1 << 20]] as const) {
  const bytes = noise(size);
  const finished = Buffer.from(hexdump(bytes), "latin1");
  const encoder = new HexdumpEncoder(() => {});
  compare({
    name: `hexdump ${label}`,
    cases: {
      "@x/debug": () => hexdump(bytes),
      hexy: () => hexy(bytes, { format: "twos", caps: "upper" }),
      hexer: () => hexer(bytes, { group: 1 }),
      "@thi.ng/hex": () => thingHexdump(bytes, 0, size),
    },
    target: { speedup: 20 },
    unbroken: size > 512,
    rounds: size > 512 ? 12 : undefined,
    references: {
      "floor: only decoding the finished bytes": () => finished.toString("latin1"),
      "@x/debug, and reading the string": () => joined(hexdump(bytes)),
      "@x/debug, UTF-8 bytes only": () => encoder.write(bytes),
    },
  });
}
