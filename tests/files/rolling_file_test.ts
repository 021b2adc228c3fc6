import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { holdsLines } from "../../src/files/byte_source.ts";
import { RollingFile } from "../../src/files/rolling_file.ts";
import { writeFile } from "../../src/files/write_file.ts";
import { MemoryFileSystem } from "../../src/runtime/memory_file_system.ts";
import { caseCount } from "../support/case_count.ts";
import { intercepted, linesOf, withoutWaiting } from "./logs.ts";

const PATH = "/logs/debug.log";
const encode = (text: string) => new TextEncoder().encode(text);
const numbered = (count: number) => Array.from({ length: count }, (_, n) => `${n}\n`).join("");

const SHAPES = [
  (n: number) => `{"n":${n}}\n`,
  (n: number, more: number) => `record é ${n}\n` + "  -- END OF member\n".repeat(more),
  (n: number, more: number) =>
    `-- START OF EXCEPTION (${n}) --\n${"header\n".repeat(more)}-- END OF EXCEPTION --\n`,
  (n: number, more: number) => `${n} ${"wide".repeat(more * 3000)}\n`,
];

test("the log is always the newest whole records, within the limit and at least half of it", () => {
  const record = fc.tuple(fc.constantFrom(...SHAPES), fc.nat(8));
  const steps = fc.array(fc.tuple(fc.array(record, { minLength: 1 }), fc.boolean()));
  const property = fc.property(fc.integer({ min: 1, max: 60 }), steps, (max, batches) => {
    const fs = new MemoryFileSystem();
    const file = new RollingFile(fs, PATH, max);
    let expected: string[] = [];
    let count = 0;
    const length = (records: string[]) => linesOf(records.join("")).length;
    for (const [batch, restart] of batches) {
      const records = batch.map(([shape, more]) => shape(count++, more));
      if (restart) file.close();
      file.append(records.join(""), length(records));
      expected.push(...records);
      if (length(expected) > max) {
        while (length(expected.slice(1)) >= max / 2) expected = expected.slice(1);
        if (length(expected) > max && expected.length > 1) expected = expected.slice(1);
      }
      assert.equal(fs.readText(PATH), expected.join(""));
      assert.deepEqual(fs.list("/logs"), ["debug.log"]);
    }
  });
  fc.assert(property, { seed: 2, numRuns: caseCount(150) });
});

test("a block that was cut short does not take the records after it along", () => {
  const fs = new MemoryFileSystem();
  writeFile(fs, PATH, encode("-- START OF EXCEPTION --\n" + numbered(30)));
  new RollingFile(fs, PATH, 6).append("new\n", 1);
  assert.equal(fs.readText(PATH), "28\n29\nnew\n");
});

test("the work per record does not grow with the limit", () => {
  for (const max of [1000, 20_000]) {
    const fs = new MemoryFileSystem();
    let rolls = 0;
    const counted = intercepted(fs, (operation) => rolls += Number(operation === "rename"));
    const file = new RollingFile(counted, PATH, max);
    for (let n = 0; n < max * 3; n += 10) file.append(numbered(10), 10);
    assert.equal(rolls, 4);
  }
});

test("lines are found wherever they stand in a large file, and only whole", () => {
  const fs = new MemoryFileSystem();
  writeFile(fs, PATH, encode(numbered(60_000)));
  const handle = fs.open(PATH, "a+", 0o600);
  const holds = (text: string) => holdsLines(handle, handle.stat().size, encode(text));
  for (const n of [0, 23_695, 23_696, 23_697, 45_541, 45_542, 59_999]) assert.ok(holds(`${n}\n`));
  assert.ok(holds(numbered(50_000)));
  assert.deepEqual([holds("0000\n"), holds("60000\n")], [false, false]);
});

test("a writer that is held up at any step, while another rolls, loses and doubles nothing", () => {
  // With 14 lines the held writer only appends; with 20 it is the one that rolls.
  for (const before of [14, 20]) {
    for (let step = 1, reached = true; reached; step++) {
      const fs = new MemoryFileSystem();
      writeFile(fs, PATH, encode(numbered(before)));
      let calls = 0;
      const others = ["b0", "b1", "b2", "b3", "b4", "b5", "b6"];
      const held = intercepted(fs, () => {
        if (++calls !== step) return;
        const other = new RollingFile(fs, PATH, 20);
        for (const line of others) other.append(line + "\n", 1);
      });
      withoutWaiting(() => new RollingFile(held, PATH, 20).append("a\n", 1));
      reached = calls >= step;
      const lines = linesOf(fs.readText(PATH));
      const written = lines.filter((line) => /^[ab]/.test(line)).sort();
      assert.deepEqual(written, reached ? ["a", ...others] : ["a"], `step ${step}`);
      assert.ok(lines.length >= 10 && lines.length <= 20, `step ${step}: ${lines.length} lines`);
    }
  }
});

test("a failure at any step of a roll leaves the log whole, and the next call works", () => {
  for (let step = 1, reached = true; reached; step++) {
    const fs = new MemoryFileSystem();
    writeFile(fs, PATH, encode(numbered(10)));
    let calls = 0;
    const failing = intercepted(fs, () => {
      if (++calls === step) throw new Error("disk trouble");
    });
    const file = new RollingFile(failing, PATH, 10);
    try {
      file.append("first\n", 1);
    } catch (error) {
      assert.match(String(error), /disk trouble/);
    }
    reached = calls >= step;
    calls = Infinity;
    file.append("second\n", 1);
    assert.match(fs.readText(PATH), /^6\n7\n8\n9\n(first\n)?second\n$/, `step ${step}`);
  }
});
