import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { HexdumpEncoder } from "../../src/hexdump/encoder.ts";
import { hexdump } from "../../src/hexdump/hexdump.ts";
import { loadKernel } from "../../src/hexdump/kernel.ts";
import type { HexdumpOptions } from "../../src/hexdump/options.ts";
import { createWorkspace } from "../../src/hexdump/workspace.ts";
import { anyBytes, anyChunkSizes, anyOptions, cut, noise, reference, RUNS } from "./reference.ts";

const decoder = new TextDecoder("utf-8", { fatal: true });

for (const [path, kernel] of Object.entries({ kernel: loadKernel(), table: undefined })) {
  const space = createWorkspace(kernel);
  const encode = (chunks: Uint8Array[], options: HexdumpOptions, position = 0) => {
    let dump = "";
    const sink = (text: Uint8Array) => dump += decoder.decode(text);
    const encoder = new HexdumpEncoder(sink, options, position, space);
    for (const chunk of chunks) {
      encoder.write(chunk);
      chunk.fill(0);
    }
    encoder.end();
    return dump;
  };

  test(`the ${path} path matches the reference for any bytes, options and chunks`, () => {
    fc.assert(
      fc.property(anyBytes, anyOptions, anyChunkSizes, (bytes, options, sizes) => {
        assert.equal(encode(cut(bytes, sizes), options), reference(bytes, options));
      }),
      RUNS,
    );
  });

  test(`the ${path} path widens offsets past 4 GiB`, () => {
    const bytes = noise(200);
    for (const boundary of [2 ** 31, 2 ** 32, 2 ** 36, 0xABCDE12345678, 2 ** 52]) {
      for (const layout of [{}, { split: 2 }, { cols: 5 }]) {
        const options = { ...layout, startOffset: boundary - 37 };
        assert.equal(
          encode(cut(bytes, [90]), options, options.startOffset),
          reference(bytes, options, options.startOffset),
        );
      }
    }
  });

  test(`the ${path} path has room for the longest possible batch`, () => {
    const bytes = noise(40_000).map((byte) => byte | 0xC0);
    const options = { split: 1, startOffset: 2 ** 52 };
    assert.equal(encode(cut(bytes, []), options, 2 ** 52), reference(bytes, options, 2 ** 52));
  });
}

test("a sink may make another dump", () => {
  const bytes = noise(40_000);
  let dump = "";
  const encoder = new HexdumpEncoder((text) => {
    dump += decoder.decode(text);
    hexdump(new Uint8Array(20_000));
  });
  for (const chunk of cut(bytes, [5])) encoder.write(chunk);
  encoder.end();
  assert.equal(dump, reference(bytes));
});

test("the encoder tells how much is left to read", () => {
  const encoder = new HexdumpEncoder(() => {}, { startOffset: 100, rows: 2 }, 100);
  assert.equal(encoder.remaining, 32);
  encoder.write(new Uint8Array(40));
  assert.equal(encoder.remaining, 0);
});

test("the encoder refuses to start after startOffset", () => {
  assert.throws(() => new HexdumpEncoder(() => {}, { startOffset: 4 }, 5), /0 to 4, got 5/);
});
