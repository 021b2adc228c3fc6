import assert from "node:assert/strict";
import * as disk from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { AppendFile } from "../../src/files/append_file.ts";
import { RollingFile } from "../../src/files/rolling_file.ts";
import { writeFile } from "../../src/files/write_file.ts";
import { defaultFileSystem } from "../../src/runtime/default_file_system.ts";
import type { FileSystem } from "../../src/runtime/file_system.ts";
import { MemoryFileSystem } from "../../src/runtime/memory_file_system.ts";
import { pause } from "../../src/runtime/pause.ts";
import { tempDir } from "../support/programs.ts";
import { readLines } from "./logs.ts";

const fs = defaultFileSystem();
const modeOf = (path: string) => disk.statSync(path).mode & 0o777;

const KINDS = {
  plain: (fs: FileSystem, path: string) => new AppendFile(fs, path),
  rolling: (fs: FileSystem, path: string) => new RollingFile(fs, path, 100),
};

for (const [kind, create] of Object.entries(KINDS)) {
  test(`a ${kind} file is private, and comes back when deleted, moved or truncated`, () => {
    const path = join(tempDir(), "a", "b", "debug.log");
    const file = create(fs, path);
    assert.equal(disk.existsSync(dirname(path)), false);
    file.append("first\n", 1);
    for (
      const disturb of [
        () => disk.rmSync(dirname(path), { recursive: true }),
        () => disk.renameSync(path, path + ".1"),
        () => disk.truncateSync(path),
      ]
    ) {
      disturb();
      pause(110);
      file.append("back\n", 1);
      assert.deepEqual([readLines(path), modeOf(path)], [["back"], 0o600]);
    }
    file.close();
  });

  test(`a ${kind} file works again once a folder in its place is gone`, () => {
    const path = tempDir();
    const file = create(fs, path);
    assert.throws(() => file.append("lost\n", 1));
    disk.rmdirSync(path);
    file.append("kept\n", 1);
    file.close();
    assert.deepEqual(readLines(path), ["kept"]);
  });

  test(`a ${kind} file starts a new line after a record that a full disk cut short`, () => {
    const memory = new MemoryFileSystem();
    const handle = memory.open("/log", "a+", 0o600);
    const write = handle.write.bind(handle);
    let free = 8;
    handle.write = (bytes) => {
      if (free === 0) throw new Error("no space");
      const count = write(bytes.subarray(0, free));
      free -= count;
      return count;
    };
    const file = create(memory, "/log");
    file.append("whole\n", 1);
    assert.throws(() => file.append("torn\n", 1), /no space/);
    assert.throws(() => file.append("refused\n", 1), /no space/);
    free = 100;
    file.append("next\n", 1);
    assert.equal(memory.readText("/log"), "whole\nto\nnext\n");
  });
}

test("a roll keeps a symbolic link and the file's permissions", () => {
  const [link, target] = [join(tempDir(), "link.log"), join(tempDir(), "target.log")];
  disk.writeFileSync(target, "", { mode: 0o640 });
  disk.symlinkSync(target, link);
  const mode = modeOf(target);
  const file = new RollingFile(fs, link, 4);
  for (let n = 0; n < 5; n++) file.append(`${n}\n`, 1);
  file.close();
  assert.ok(disk.lstatSync(link).isSymbolicLink());
  assert.deepEqual([readLines(target), modeOf(target)], [["3", "4"], mode]);
});

test("a dump makes its folders, is private, and replaces what was there", () => {
  const path = join(tempDir(), "a", "dump.bin");
  writeFile(fs, path, new Uint8Array(100));
  writeFile(fs, path, Uint8Array.of(1, 2));
  assert.deepEqual([[...disk.readFileSync(path)], modeOf(path)], [[1, 2], 0o600]);
});
