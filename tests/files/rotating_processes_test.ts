import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import * as disk from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { RotatingFile } from "../../src/files/rotating_file.ts";
import { defaultFileSystem } from "../../src/runtime/default_file_system.ts";
import { project, run, type Runtime, start, tempDir, testOnce } from "../support/programs.ts";
import { generations } from "./logs.ts";

const fs = defaultFileSystem();
const IMPORTS = `
  import process from "node:process";
  import { AppendFile } from "@x/debug/src/files/append_file.ts";
  import { RollingFile } from "@x/debug/src/files/rolling_file.ts";
  import { RotatingFile } from "@x/debug/src/files/rotating_file.ts";
  import { writeFile } from "@x/debug/src/files/write_file.ts";
  import { defaultFileSystem } from "@x/debug/src/runtime/default_file_system.ts";
  const fs = defaultFileSystem();
  const [path, name] = process.argv.slice(2);
`;
const script = (source: string) => join(project({ "main.ts": IMPORTS + source }), "main.ts");
const FOUR_FILES = `new RotatingFile(fs, path, 3, 5).append("a\\nb\\nc\\nd\\n");`;

testOnce(
  "writers of three runtimes, stopped and killed along the way, keep every record in order",
  async () => {
    const [folder, link, max, count] = [tempDir(), join(tempDir(), "link"), 16_000, 12_000];
    const path = join(folder, "app.log");
    disk.symlinkSync(path, link);
    const writer = script(`
    const file = new RotatingFile(fs, path, ${max}, 10_000);
    const record = (n) => name + " " + n + "\\n  of " + name + "\\n";
    process.stdin.once("data", () => {
      for (let n = 0; n < ${count}; n += 2) {
        if (n % 4) file.append(record(n) + record(n + 1));
        else for (const each of [n, n + 1]) file.append(record(each));
      }
    });
    console.log("ready");
  `);
    const runtimes: Runtime[] = ["deno", "bun", "node", "bun"];
    const children = runtimes.map((runtime, n) =>
      start(writer, { runtime, args: [n % 3 ? link : path, `w${n}`] })
    );
    const exits = children.map((child) => once(child, "exit"));
    await Promise.all(children.map((child) => once(child.stdout, "data")));
    for (const child of children) child.stdin.write("go");
    const rotations = async (least: number) => {
      while (fs.list(folder).length <= least) await sleep(1);
    };
    await rotations(1);
    process.kill(children[0].pid!, "SIGSTOP");
    await rotations(4);
    process.kill(children[3].pid!, "SIGKILL");
    // Longer than the others wait for a writer that is stopped in the middle of a rotation.
    await sleep(500);
    process.kill(children[0].pid!, "SIGCONT");
    for (const child of children.slice(0, 3)) child.stdin.end();
    assert.deepEqual((await Promise.all(exits)).slice(0, 3).map(([code]) => code), [0, 0, 0]);
    const last = new RotatingFile(fs, path, max, 10_000);
    last.append("w4 0\n  of w4\n");
    last.close();

    const texts = generations(fs, folder);
    const next: Record<string, number> = {};
    for (const text of texts) {
      assert.ok(text.length <= max + children.length * max / 32, `${text.length} bytes`);
      for (const record of text.split(/(?<=\n)(?=w)/)) {
        const [, name, n] = record.match(/^(w\d) (\d+)\n {2}of \1\n$/) ?? assert.fail(record);
        assert.equal(Number(n), next[name] ?? 0);
        next[name] = Number(n) + 1;
      }
    }
    assert.deepEqual([next.w0, next.w1, next.w2], [count, count, count]);
    assert.equal(fs.list(folder).length, texts.length);
  },
);

test("a backup that a kill caught on its way is put in its place by the next run", () => {
  const folder = tempDir();
  const path = join(folder, "app.log");
  const dying = script(`
    const rename = fs.rename;
    fs.rename = (from, to) => {
      while (to.endsWith("log.3")) process.kill(process.pid, "SIGKILL");
      rename(from, to);
    };${FOUR_FILES}`);
  assert.equal(run(dying, { args: [path] }).signal, "SIGKILL");
  const file = new RotatingFile(fs, path, 3, 5);
  file.append("e\n");
  file.close();
  assert.deepEqual(generations(fs, folder), ["a\n", "b\n", "c\n", "e\n"]);
  assert.deepEqual(fs.list(folder).sort(), ["app.log", "app.log.1", "app.log.2", "app.log.3"]);
});

test("under Deno a rotation needs only the log's folder, and /dev/stdout never rotates", () => {
  const folder = join(tempDir(), "new");
  const permissions = [`--allow-read=${folder}`, `--allow-write=${folder}`];
  const main = script(FOUR_FILES);
  const result = run(main, { runtime: "deno", permissions, args: [join(folder, "app.log")] });
  assert.deepEqual([result.stderr, generations(fs, folder)], ["", ["a\n", "b\n", "c\n", "d\n"]]);
  assert.equal(run(main, { permissions: [], args: ["/dev/stdout"] }).stdout, "a\nb\nc\nd\n");
});

test("a FIFO without a reader fails at once for every kind of file, and works once it has one", () => {
  const folder = tempDir();
  const path = join(folder, "fifo");
  execFileSync("mkfifo", [path]);
  const main = script(`
    const files = [
      new AppendFile(fs, path),
      new RollingFile(fs, path, 1),
      new RotatingFile(fs, path, 1, 1),
      { append: (text) => writeFile(fs, path, new TextEncoder().encode(text)) },
    ];
    for (const file of files) {
      try { file.append("lost\\n", 1); } catch { console.log("failed"); }
    }
    const { openSync, readSync } = await import("node:fs");
    const reader = openSync(path, "r+");
    for (const file of files) file.append("ok\\n", 1);
    const bytes = new Uint8Array(100);
    console.log(new TextDecoder().decode(bytes.subarray(0, readSync(reader, bytes))).trim());
  `);
  const permissions = [`--allow-read=${folder}`, `--allow-write=${folder}`];
  const { stdout, stderr } = run(main, { permissions, args: [path] });
  assert.deepEqual([stderr, stdout], ["", "failed\n".repeat(4) + "ok\n".repeat(4)]);
  assert.deepEqual(fs.list(folder), ["fifo"]);
});
