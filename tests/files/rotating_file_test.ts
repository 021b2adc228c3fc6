import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import * as disk from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { RotatingFile } from "../../src/files/rotating_file.ts";
import { defaultFileSystem } from "../../src/runtime/default_file_system.ts";
import { MemoryFileSystem } from "../../src/runtime/memory_file_system.ts";
import { pause } from "../../src/runtime/pause.ts";
import { caseCount } from "../support/case_count.ts";
import { tempDir } from "../support/programs.ts";
import { generations, intercepted } from "./logs.ts";

const fs = defaultFileSystem();

function write(file: RotatingFile, ...records: string[]) {
  for (const record of records) file.append(record + "\n");
  file.close();
}

test("the files are those that Python's RotatingFileHandler leaves, across restarts", () => {
  const [ours, theirs] = [tempDir(), tempDir()];
  const records = Array.from({ length: 200 }, (_, n) => `${n}`.padEnd(n * 7 % 23, "x"));
  const python = `
import logging, logging.handlers, sys
handler = logging.handlers.RotatingFileHandler("app.log", maxBytes=50, backupCount=30)
for text in sys.argv[1:]: handler.emit(logging.makeLogRecord({"msg": text}))`;
  execFileSync("python3", ["-c", python, ...records], { cwd: theirs });
  for (const part of [records.slice(0, 170), records.slice(170)]) {
    write(new RotatingFile(fs, join(ours, "app.log"), 50, 30), ...part);
  }
  assert.deepEqual(fs.list(ours).sort(), fs.list(theirs).sort());
  assert.deepEqual(generations(fs, ours), generations(fs, theirs));
  for (const name of fs.list(ours)) assert.equal(fs.stat(join(ours, name))?.mode, 0o600);
});

test("records, single or batched, fill each file in UTF-8 bytes and stay whole", () => {
  const record = fc.tuple(fc.nat(2), fc.nat(30)).map(([kind, length]) => {
    const text = "é😀".repeat(length);
    return [`a${text}\n`, `b\n  ${text}\n`, `-- START OF X\n${text}\n-- END OF X\n`][kind];
  });
  const batches = fc.array(fc.array(record, { minLength: 1, maxLength: 20 }), { minLength: 1 });
  const property = fc.property(batches, fc.integer({ min: 1, max: 3000 }), (batches, max) => {
    const files = new MemoryFileSystem();
    const file = new RotatingFile(files, "/app.log", max, 1000);
    for (const batch of batches) file.append(batch.join(""));
    const expected: string[] = [];
    for (const text of batches.flat()) {
      const fits = expected.length && new TextEncoder().encode(expected.at(-1) + text).length < max;
      expected.push(fits ? expected.pop() + text : text);
    }
    assert.deepEqual(generations(files, "/"), expected);
  });
  fc.assert(property, { seed: 4, numRuns: caseCount(60) });
});

test("a record costs one write while the lease holds", () => {
  const calls: string[] = [];
  const files = intercepted(new MemoryFileSystem(), (name) => calls.push(name));
  const file = new RotatingFile(files, "/app.log", 1 << 20, 1);
  const realNow = performance.now;
  performance.now = () => 1;
  try {
    file.append("first\n");
    calls.length = 0;
    for (let n = 0; n < 100; n++) file.append("next\n");
  } finally {
    performance.now = realNow;
  }
  assert.deepEqual(calls, Array(100).fill("write"));
});

test("the log goes on after deletion, logrotate in both modes and a torn record", () => {
  const events: [(path: string) => void, string][] = [
    [(path) => disk.rmSync(join(path, ".."), { recursive: true }), "new\n"],
    [(path) => disk.renameSync(path, join(path, "../moved")), "new\n"],
    [
      (path) => (disk.renameSync(path, join(path, "../moved")), disk.writeFileSync(path, "")),
      "new\n",
    ],
    [(path) => disk.truncateSync(path), "new\n"],
    [(path) => disk.writeFileSync(path, "torn"), "torn\nnew\n"],
  ];
  for (const [event, expected] of events) {
    const path = join(tempDir(), "app.log");
    const file = new RotatingFile(fs, path, 320, 2);
    file.append("old".repeat(106) + "\n");
    event(path);
    pause(3);
    write(file, "new");
    assert.deepEqual(generations(fs, join(path, "..")), [expected]);
  }
});

test("a link stays, and its target rotates", () => {
  const [link, target] = [join(tempDir(), "link.log"), tempDir()];
  disk.symlinkSync(join(target, "app.log"), link);
  write(new RotatingFile(fs, link, 3, 2), "a", "b", "c", "d");
  assert.deepEqual(generations(fs, target), ["b\n", "c\n", "d\n"]);
  assert.ok(disk.lstatSync(link).isSymbolicLink());
});

test("a folder in a backup's place is reported, and rotation goes on once it is gone", () => {
  const files = new MemoryFileSystem();
  const file = new RotatingFile(files, "/app.log", 3, 1);
  files.makeFolder("/app.log.1");
  assert.throws(() => write(file, "a", "b"), /app\.log\.1 is not a regular file/);
  files.remove("/app.log.1");
  write(file, "c");
  assert.deepEqual(generations(files, "/"), ["a\n", "c\n"]);
});
