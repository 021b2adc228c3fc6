import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { defaultFileSystem } from "../../src/runtime/default_file_system.ts";
import { assertFileSystem, type FileHandle } from "../../src/runtime/file_system.ts";
import { MemoryFileSystem } from "../../src/runtime/memory_file_system.ts";
import { tempDir } from "../support/programs.ts";

const write = (handle: FileHandle, text: string) => handle.write(new TextEncoder().encode(text));

function read(handle: FileHandle, position: number) {
  const buffer = new Uint8Array(100);
  return new TextDecoder().decode(buffer.subarray(0, handle.read(buffer, position)));
}

for (
  const [name, fs] of Object.entries({ real: defaultFileSystem(), memory: new MemoryFileSystem() })
) {
  const folder = () => {
    const path = join(tempDir(), "a", "b");
    fs.makeFolder(path);
    return path;
  };

  test(`the ${name} file system appends at the end, wherever it last read`, () => {
    const path = join(folder(), "file");
    const handle = fs.open(path, "a+", 0o600);
    assert.equal(write(handle, "one"), 3);
    assert.equal(read(handle, 1), "ne");
    write(handle, "two");
    assert.deepEqual([read(handle, 0), read(handle, 6), read(handle, 60)], ["onetwo", "", ""]);
    const { id, modified } = handle.stat();
    assert.deepEqual({ modified, ...fs.stat(path) }, {
      id,
      modified,
      isFile: true,
      size: 6,
      links: 1,
      mode: 0o600,
    });
    handle.close();
    fs.open(path, "w", 0o600).close();
    assert.equal(fs.stat(fs.realPath(path))?.size, 0);
  });

  test(`the ${name} file system keeps a replaced file readable and shows that it has no name`, () => {
    const base = folder();
    const [old, next] = ["old", "next"].map((file) => fs.open(join(base, file), "a+", 0o600));
    write(old, "old");
    fs.rename(join(base, "next"), join(base, "old"));
    assert.deepEqual([read(old, 0), old.stat().links, fs.list(base)], ["old", 0, ["old"]]);
    assert.equal(fs.stat(join(base, "old"))?.id, next.stat().id);
    assert.throws(() => fs.rename(join(base, "next"), join(base, "old")));
    old.close();
    next.close();
  });

  test(`the ${name} file system removes a folder only when it is empty`, () => {
    const base = folder();
    fs.open(join(base, "file"), "a", 0o600).close();
    assert.throws(() => fs.remove(base));
    assert.throws(() => fs.open(base, "a", 0o600));
    fs.remove(join(base, "file"));
    fs.remove(base);
    assert.deepEqual([fs.stat(base), fs.list(base)], [undefined, []]);
    assert.throws(() => fs.open(join(base, "file"), "a", 0o600));
  });
}

test("a memory file can be read as text, and a missing one is named", () => {
  const fs = new MemoryFileSystem();
  write(fs.open("/é.log", "a", 0o600), "é");
  assert.equal(fs.readText("./é.log"), "é");
  assert.throws(() => fs.readText("/other"), /Cannot read \/other: there is no such file/);
});

test("an incomplete file system is refused with the methods that it lacks", () => {
  assertFileSystem(new MemoryFileSystem());
  const partial = { ...defaultFileSystem(), list: 1, remove: undefined };
  assert.throws(() => assertFileSystem(partial), {
    name: "TypeError",
    message: /out list, remove$/,
  });
  assert.throws(() => assertFileSystem(null), /got null without open, stat/);
});
