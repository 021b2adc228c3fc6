import assert from "node:assert/strict";
import { test } from "node:test";
import { RotatingFile } from "../../src/files/rotating_file.ts";
import { MemoryFileSystem } from "../../src/runtime/memory_file_system.ts";
import { generations, intercepted, linesOf, withoutWaiting } from "./logs.ts";

const OLD = ["o1", "o2", "o3", "o4"];

/** A writer for which every record fills a file, and which calls `before` with each call's number. */
function writer(files: MemoryFileSystem, backups: number, before = (_call: number) => {}) {
  let calls = 0;
  return new RotatingFile(intercepted(files, () => before(calls++)), "/app.log", 4, backups);
}

function filled(backups: number) {
  const files = new MemoryFileSystem();
  writer(files, backups).append(OLD.join("\n") + "\n");
  return files;
}

/** Plays `scene` for each file system call of an append that rotates. */
function atEveryCall(backups: number, scene: (files: MemoryFileSystem, stop: number) => void) {
  withoutWaiting(() => {
    let last = 0;
    writer(filled(backups), backups, (call) => last = call).append("a1\n");
    assert.ok(last > 20);
    for (let stop = 0; stop <= last; stop++) scene(filled(backups), stop);
  });
}

/** Checks that only the oldest records are gone, and no more of them than must be. */
function assertIntact(files: MemoryFileSystem, backups: number, added: string[], stop: number) {
  const texts = generations(files, "/");
  const lines = linesOf(texts.join(""));
  const note = `call ${stop}: ${JSON.stringify(texts)}`;
  const old = lines.filter((line) => OLD.includes(line));
  const others = lines.slice(old.length).filter((line) => line !== "a1");
  assert.deepEqual(lines.slice(0, old.length), OLD.slice(OLD.length - old.length), note);
  assert.deepEqual(others, old.length ? added : added.slice(added.length - others.length), note);
  assert.equal(new Set(lines).size, lines.length, note);
  assert.ok(old.length === OLD.length || texts.length === backups + 1, note);
  assert.ok(!texts.includes(""), note);
  assert.equal(files.list("/").length, texts.length, note);
}

for (const backups of [3, 20]) {
  test(`a writer killed at any call of a rotation costs none of ${backups} backups`, () => {
    atEveryCall(backups, (files, stop) => {
      const dying = writer(files, backups, (call) => assert.ok(call < stop));
      assert.throws(() => dying.append("a1\n"));
      writer(files, backups).append("b1\n");
      assertIntact(files, backups, ["b1"], stop);
    });
  });

  test(`a writer stopped at any call of a rotation overwrites none of ${backups} backups`, () => {
    for (const added of [["b1"], ["b1", "b2"], ["b1", "b2", "b3", "b4", "b5"]]) {
      atEveryCall(backups, (files, stop) => {
        const other = () => writer(files, backups).append(added.join("\n") + "\n");
        writer(files, backups, (call) => call === stop && other()).append("a1\n");
        assertIntact(files, backups, added, stop);
        const aged = added.length > backups;
        assert.ok(aged || generations(files, "/").join("").includes("a1"), `call ${stop}`);
      });
    }
  });

  test(`a passing failure at any call of a rotation costs none of ${backups} backups`, () => {
    atEveryCall(backups, (files, stop) => {
      const file = writer(files, backups, (call) => assert.notEqual(call, stop));
      try {
        file.append("a1\n");
      } catch (error) {
        assert.ok(error instanceof assert.AssertionError);
      }
      file.append("b1\n");
      assertIntact(files, backups, ["b1"], stop);
    });
  });
}

test("a record written to a file that has aged out meanwhile is written again", () => {
  const files = new MemoryFileSystem();
  let overtaken = false;
  const slow = intercepted(files, (name) => {
    if (name !== "write" || overtaken) return;
    overtaken = true;
    writer(files, 1).append("b1\nb2\nb3\n");
  });
  new RotatingFile(slow, "/app.log", 4, 1).append("a1\n");
  assert.deepEqual(generations(files, "/"), ["b3\n", "a1\n"]);
});
