import assert from "node:assert/strict";
import { test } from "node:test";
import { holdsBytes, inMemory } from "../../src/files/byte_source.ts";
import type { LogFile } from "../../src/files/log_file.ts";
import { RollingFile } from "../../src/files/rolling_file.ts";
import { RotatingFile } from "../../src/files/rotating_file.ts";
import { TimedFile } from "../../src/files/timed_file.ts";
import { MemoryFileSystem } from "../../src/runtime/memory_file_system.ts";

const PATH = "/app.log";
const encode = (text: string) => new TextEncoder().encode(text);
const schedule = { when: "H", interval: 1, utc: true, atTime: [] };
const KINDS: Record<string, (fs: MemoryFileSystem) => LogFile> = {
  rolling: (fs) => new RollingFile(fs, PATH, 100),
  rotating: (fs) => new RotatingFile(fs, PATH, 1000, 3),
  timed: (fs) => new TimedFile(fs, PATH, schedule, 3, () => 0),
};

/** Right after the first write, another writer gives the file the content `next`. */
function interfering(next: string): MemoryFileSystem {
  const fs = new MemoryFileSystem();
  const file = fs.open(PATH, "a", 0o600);
  const write = file.write.bind(file);
  file.write = (bytes) => {
    file.write = write;
    write(bytes);
    fs.open(PATH, "w", 0o600).write(encode(next));
    return bytes.length;
  };
  return fs;
}

for (const [kind, make] of Object.entries(KINDS)) {
  test(`a ${kind} file writes a record again if it was emptied away, at whatever size it is now`, () => {
    for (const others of ["", "b\n", "them\n", "them\nthem\n"]) {
      const fs = interfering(others);
      make(fs).append("ours\n");
      assert.equal(fs.readText(PATH), `${others}ours\n`);
    }
  });

  test(`a ${kind} file writes a record once, whatever others put around it`, () => {
    for (const content of ["them\nours\n", "ours\nthem\n", "tornours\n"]) {
      const fs = interfering(content);
      make(fs).append("ours\n");
      assert.equal(fs.readText(PATH), content);
    }
  });

  test(`a ${kind} file writes a record once through an adapter that reads nothing back`, () => {
    const fs = new MemoryFileSystem();
    fs.open(PATH, "a", 0o600).read = () => 0;
    make(fs).append("ours\n");
    assert.equal(fs.readText(PATH), "ours\n");
  });
}

test("bytes are found across the edges of what is read at a time", () => {
  for (const length of [1, 7, 70_000]) {
    const sought = new Uint8Array(length).fill(1).fill(2, 0, 1);
    for (const at of [0, 65_533, 65_536, 69_999, 131_071, 140_001]) {
      const bytes = new Uint8Array(at + length);
      bytes.set(sought, at);
      const holds = (from: number, to: number) => holdsBytes(inMemory(bytes), from, to, sought);
      assert.deepEqual([holds(0, at + length), holds(0, at + length - 1), holds(at + 1, 1e6)], [
        true,
        false,
        false,
      ]);
    }
  }
});
