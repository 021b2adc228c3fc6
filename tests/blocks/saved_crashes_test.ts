import assert from "node:assert/strict";
import { readdirSync, readFileSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { functionLines } from "../../src/blocks/saved/function_lines.ts";
import { addCrash, crashesIn, FOLDER_LIMITS } from "../../src/files/crash_folder.ts";
import { formatId } from "../../src/records/presentation.ts";
import { MemoryFileSystem } from "../../src/runtime/memory_file_system.ts";
import { project, run, runSource } from "../support/programs.ts";

const PROGRAM = `import { Debug } from "@x/debug";
for (const turn of [1, 2]) {
  Debug.debugException(new Error("late"), { locals: { mark: process.argv.at(-1) + "-" + turn } });
}`;
const env = { XDBG_DEBUG_FILE: "app.log" };
const TIME = "2030-01-02T03:04:05.000Z";

test("a bug is saved once an hour, whichever process meets it", () => {
  const folder = project({ "main.ts": PROGRAM });
  const crashes = join(folder, "app.log.crashes");
  const files = () => readdirSync(crashes).sort().map((name) => join(crashes, name));
  function markAfter(mark: string) {
    run(join(folder, "main.ts"), { env, args: [mark] });
    return readCrashMark(files().at(-1)!);
  }
  const readCrashMark = (file: string) =>
    JSON.parse(readFileSync(file, "utf8")).error.locals[0].text;
  assert.equal(markAfter("a"), "a-1");
  assert.equal(markAfter("b"), "a-1");
  utimesSync(files()[0], 1e9, 1e9);
  assert.equal(markAfter("c"), "c-1");
  assert.equal(readFileSync(join(folder, "app.log"), "utf8").match(/^Saved: /gm)!.length, 6);
});

for (
  const [why, options] of Object.entries({
    "SAVE_CRASHES is off": { env: { ...env, XDBG_SAVE_CRASHES: "0" } },
    "Deno grants only the log": {
      env: { ...env, XDBG_ROLLER: "0" },
      runtime: "deno" as const,
      permissions: ["--allow-env", "--allow-read=app.log", "--allow-write=app.log"],
    },
  })
) {
  test(`nothing is saved or said when ${why}`, () => {
    const { folder, stderr } = runSource(PROGRAM, options);
    const log = readFileSync(join(folder, "app.log"), "utf8");
    assert.match(log, /Error: late/);
    assert.doesNotMatch(log + stderr + readdirSync(folder), /Saved:|\.crashes|cannot/);
  });
}

test("a full folder drops a bug's older crash before another bug's only one", () => {
  const fs = new MemoryFileSystem();
  const add = (bug: number, time = TIME) =>
    addCrash(fs, "/c", { time, id: formatId(1), bug: formatId(bug) }, new Uint8Array(1));
  for (let bug = 0; bug < FOLDER_LIMITS.files; bug++) add(bug);
  add(50, TIME.replace("T03", "T04"));
  const bugs = crashesIn(fs, "/c").map(({ bug }) => bug);
  assert.deepEqual([bugs.length, new Set(bugs).size], [FOLDER_LIMITS.files, FOLDER_LIMITS.files]);
});

test("a folder keeps within its bytes, and a failed write leaves nothing", () => {
  const fs = new MemoryFileSystem();
  const stat = fs.stat.bind(fs);
  fs.stat = (path) => stat(path) && { ...stat(path)!, size: FOLDER_LIMITS.bytes / 2 };
  const add = (bug: number) =>
    addCrash(fs, "/c", { time: TIME, id: formatId(1), bug: formatId(bug) }, new Uint8Array(1));
  [1, 2, 3].forEach(add);
  const before = fs.list("/c");
  assert.equal(before.length, 2);
  fs.rename = () => assert.fail("full");
  assert.throws(() => add(4), /full/);
  assert.deepEqual(fs.list("/c"), before);
});

test("of a long class, only the failing method is kept, inside its braces", () => {
  const methods = Array.from({ length: 200 }, (_, n) => [`  m${n}() {`, "    go();", "  }"]);
  assert.deepEqual(functionLines(["class A {", ...methods.flat(), "}"], [32]), [
    0,
    31,
    32,
    33,
    601,
  ]);
});

test("a template's unindented lines do not end a function", () => {
  const lines = ["a();", "function f() {", "  q(`", "SELECT 1", "`);", "  go();", "}", "b();"];
  assert.deepEqual(functionLines(lines, [5]), [1, 2, 3, 4, 5, 6]);
});

test("a logger's crash is saved beside its handler's file", () => {
  const { folder } = runSource(`import { FileHandler, getLogger } from "@x/debug";
    getLogger("shop").addHandler(new FileHandler("shop.log"));
    getLogger("shop").error("failed", new Error("late"));`);
  assert.match(readFileSync(join(folder, "shop.log"), "utf8"), /^Saved: .* shop\.log$/m);
  assert.equal(readdirSync(join(folder, "shop.log.crashes")).length, 1);
});

test("a block names the command only if the adapter put the crash on the disk", () => {
  const { stdout, stderr } = runSource(`import { Debug, MemoryFileSystem } from "@x/debug";
    import { defaultFileSystem } from "@x/debug/src/runtime/default_file_system.ts";
    import { readFileSync } from "node:fs";
    const memory = new MemoryFileSystem(), path = process.cwd() + "/app.log";
    function fail(fs) {
      Debug.setFileSystem(fs);
      Debug.setDebugFile(path);
      Debug.debugException(new Error("late"));
    }
    fail(memory);
    fail(Object.create(defaultFileSystem()));
    console.log(JSON.stringify([
      memory.list(path + ".crashes").length, memory.readText(path), readFileSync(path, "utf8"),
    ]));`);
  assert.equal(stderr, "");
  const [kept, inMemory, onDisk] = JSON.parse(stdout);
  assert.equal(kept, 1);
  assert.match(inMemory, /Error: late/);
  assert.doesNotMatch(inMemory, /Saved:/);
  assert.match(onDisk, /^Saved: xdbg postmortem /m);
});
