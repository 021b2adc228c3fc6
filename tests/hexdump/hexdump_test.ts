import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import process from "node:process";
import { test } from "node:test";
import fc from "fast-check";
import { hexdump } from "../../src/hexdump/hexdump.ts";
import { anyBytes, anyOptions, noise, reference, RUNS } from "./reference.ts";

test("hexdump writes the documented format", () => {
  const bytes = Uint8Array.from("Hello, world!\n\0éAB", (char) => char.charCodeAt(0));
  assert.equal(
    hexdump(bytes),
    "Offset    00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F  Text\n" +
      "00000000  48 65 6C 6C 6F 2C 20 77 6F 72 6C 64 21 0A 00 E9  Hello, world!..é\n" +
      "00000010  41 42                                            AB\n",
  );
});

test("split starts each further table with a blank line and the header", () => {
  assert.equal(
    hexdump("abcdefgh", { startOffset: 1, endOffset: 6, cols: 2, split: 2, ascii: false }),
    "Offset    00 01\n00000001  62 63\n00000003  64 65\n\nOffset    00 01\n00000005  66\n",
  );
});

test("no bytes give the empty string", () => {
  assert.equal(hexdump(""), "");
  assert.equal(hexdump("abc", { startOffset: 9 }), "");
  assert.equal(hexdump("abc", { startOffset: 1, endOffset: 1 }), "");
});

test("hexdump matches the reference for any bytes and options", () => {
  fc.assert(
    fc.property(anyBytes, anyOptions, (bytes, options) => {
      assert.equal(hexdump(bytes, options), reference(bytes, options));
    }),
    RUNS,
  );
});

test("a dump of many batches has no seams", () => {
  const bytes = noise(40_001);
  for (const options of [{}, { split: 1 }, { split: 1000, startOffset: 3 }, { cols: 7 }]) {
    assert.equal(hexdump(bytes, options), reference(bytes, options));
  }
});

test("a bad option throws, naming what was expected and what came", () => {
  const cases: [unknown, string, RegExp][] = [
    [{ cols: 17 }, "RangeError", /cols: expected an integer from 1 to 16, got 17/],
    [{ cols: 0 }, "RangeError", /cols.*got 0/],
    [{ cols: "8" }, "TypeError", /cols.*got "8"/],
    [{ rows: 0 }, "RangeError", /rows.*from 1, got 0/],
    [{ split: 1.5, rawOutput: true }, "RangeError", /split.*got 1.5/],
    [{ startOffset: -1 }, "RangeError", /startOffset.*got -1/],
    [{ startOffset: NaN }, "RangeError", /startOffset.*got NaN/],
    [{ startOffset: 5, endOffset: 4 }, "RangeError", /endOffset.*from 5, got 4/],
    [{ ascii: 1 }, "TypeError", /ascii: expected true or false, got 1/],
    [{ columns: 8 }, "TypeError", /"columns": expected one of .*cols/],
    [null, "TypeError", /expected an object, got null/],
  ];
  for (const [options, name, message] of cases) {
    assert.throws(() => hexdump("", options as never), { name, message });
  }
});

test("an input too large for one string is refused with a pointer to the stream", () => {
  const bytes = new Uint8Array(120_000_000);
  assert.throws(() => hexdump(bytes), { name: "RangeError", message: /hexdumpStream/ });
  assert.equal(hexdump(bytes, { rows: 1, cols: 2, rawOutput: true }), "00 00\n");
});

if (process.env.CI || !spawnSync("xxd", ["-v"]).error) {
  test("xxd -r -p turns rawOutput back into the input", () => {
    const bytes = noise(20_003);
    for (const cols of [16, 5]) {
      const input = hexdump(bytes, { rawOutput: true, cols });
      const { error, stdout } = spawnSync("xxd", ["-r", "-p"], { input });
      assert.ifError(error);
      assert.deepEqual(new Uint8Array(stdout), bytes);
    }
  });
}
