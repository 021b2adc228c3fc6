import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { hexdump } from "../../src/hexdump/hexdump.ts";
import type { HexdumpOptions } from "../../src/hexdump/options.ts";
import { hexdumpStream } from "../../src/hexdump/stream.ts";
import { anyBytes, anyChunkSizes, anyOptions, cut, noise, RUNS } from "./reference.ts";

function dump(chunks: Uint8Array[], options?: HexdumpOptions) {
  const source = new ReadableStream<Uint8Array>({
    start(controller) {
      for (const chunk of chunks) controller.enqueue(chunk);
      controller.close();
    },
  });
  return new Response(source.pipeThrough(hexdumpStream(options))).text();
}

test("the stream gives the text of hexdump for any chunking", async () => {
  await fc.assert(
    fc.asyncProperty(anyBytes, anyOptions, anyChunkSizes, async (bytes, options, sizes) => {
      assert.equal(await dump(cut(bytes, sizes), options), hexdump(bytes, options));
    }),
    { ...RUNS, numRuns: 150 },
  );
});

test("streams that run at once do not mix", async () => {
  const inputs = [noise(70_001), noise(50_000).reverse()];
  const dumps = await Promise.all(inputs.map((bytes) => dump(cut(bytes, [7, 20_000]))));
  assert.deepEqual(dumps, inputs.map((bytes) => hexdump(bytes)));
});

test("the stream cancels an endless source once it has its rows", async () => {
  let cancel!: () => void;
  const cancelled = new Promise<void>((resolve) => cancel = resolve);
  const source = new ReadableStream({ pull: (next) => next.enqueue(Uint8Array.of(1)), cancel });
  const output = source.pipeThrough(hexdumpStream({ rows: 2, cols: 2, rawOutput: true }));
  assert.equal(await new Response(output).text(), "01 01\n01 01\n");
  await cancelled;
});

test("the stream throws at once on a bad option", () => {
  assert.throws(() => hexdumpStream({ cols: 0 }), RangeError);
});

test("the stream fails on a chunk that is not binary", async () => {
  const { readable, writable } = hexdumpStream();
  await Promise.all([
    assert.rejects(readable.getReader().read(), TypeError),
    assert.rejects(writable.getWriter().write(7 as never), TypeError),
  ]);
});
