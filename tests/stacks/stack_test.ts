// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { foldFrames } from "../../src/blocks/fold_frames.ts";
import { parseStack } from "../../src/stacks/stack.ts";

const brief = (frames) => frames.map((f) => `${f.function}|${f.file}|${f.line}|${f.column}`);

test("reads each form of frame", () => {
  for (
    const [line, expected] of [
      ["f (/a/b.ts:1:2)", "f|/a/b.ts|1|2"],
      ["async Bill.share (file:///a%20b/c.ts?v=2:3:4)", "Bill.share|/a b/c.ts|3|4"],
      ["/a (copy)/b.ts:1:2", "<module>|/a (copy)/b.ts|1|2"],
      ["new A (/a (copy)/b:c.ts:1:2)", "new A|/a (copy)/b:c.ts|1|2"],
      ["odd (name) (/a.ts:1:2)", "odd (name)|/a.ts|1|2"],
      ["Object.f [as g] (C:\\a\\b.ts:1:2)", "f|C:/a/b.ts|1|2"],
      ["f (/a\nb.ts:1:2)", "f|/a\nb.ts|1|2"],
      ["f (/a.ts:1:2)\nCaused by: more", "f|/a.ts|1|2"],
      ["eval (eval at f (/a.ts:1:2), <anonymous>:3:4)", "eval|<eval>|3|4"],
      ["Array.map (<anonymous>)", "Array.map|<anonymous>|0|0"],
      ["async Promise.all (index 0)", "Promise.all|index 0|0|0"],
    ]
  ) assert.deepEqual(brief(parseStack(`Error: x\n    at ${line}`)), [expected]);
  assert.deepEqual(brief(parseStack("f@http://h/a.js:1:2\n")), ["f|http://h/a.js|1|2"]);
});

test("does not take a message's lines for frames", () => {
  const message = "one\n    at fake (/x.ts:9:9)";
  const frames = parseStack(`Error: ${message}\n    at real (/a.ts:1:2)`, message);
  assert.deepEqual(brief(frames), ["real|/a.ts|1|2"]);
});

test("gives back any path that a frame names", () => {
  const part = fc.string({ unit: fc.constantFrom(..."ab ():@é1%#"), minLength: 1 });
  fc.assert(
    fc.property(fc.array(part, { minLength: 1 }), fc.boolean(), (parts, named) => {
      const path = `/${parts.join("/")}.ts`;
      const [frame] = parseStack(`E\n    at ${named ? `f (${path}:7:8)` : `${path}:7:8`}`);
      assert.deepEqual([frame.file, frame.line], [path, 7]);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("folds library frames and recursion, keeping the count", () => {
  const frame = (file, line) => ({ file, line, column: 1, function: "f" });
  const recursion = Array.from({ length: 40 }, (_, i) => frame("/p/a.ts", 1 + i % 2));
  const entries = foldFrames([
    ...recursion,
    frame("/p/node_modules/@s/web/x.js", 1),
    frame("node:events", 1),
    frame("/p/main.ts", 9),
  ]);
  assert.deepEqual(entries.map((entry) => entry.line ?? entry), [
    9,
    { folded: 2, reason: "library", packages: ["runtime", "@s/web"] },
    ...[2, 1, 2, 1],
    { folded: 34, reason: "repeated" },
    ...[2, 1],
  ]);
});
