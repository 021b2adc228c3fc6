import assert from "node:assert/strict";
import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import * as disk from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { RollingFile } from "../../src/files/rolling_file.ts";
import { defaultFileSystem } from "../../src/runtime/default_file_system.ts";
import { project, run, type Runtime, start, tempDir, testOnce } from "../support/programs.ts";
import { readLines } from "./logs.ts";

const IMPORTS = `
  import process from "node:process";
  import { RollingFile } from "@x/debug/src/files/rolling_file.ts";
  import { defaultFileSystem } from "@x/debug/src/runtime/default_file_system.ts";
  const fs = defaultFileSystem();
  const [path, max, name] = process.argv.slice(2);
`;
const script = (source: string) => join(project({ "main.ts": IMPORTS + source }), "main.ts");
const TEN_LINES = `
  const file = new RollingFile(fs, path, Number(max));
  for (let n = 0; n < 10; n++) file.append(n + "\\n", 1);
`;

testOnce(
  "writers of mixed runtimes, stopped and killed along the way, tear, double and lose nothing",
  async () => {
    const path = join(tempDir(), "debug.log");
    const writer = script(`
    const file = new RollingFile(fs, path, Number(max));
    file.append(name + " 0\\n  of " + name + "\\n", 2);
    console.log("started");
    for (let n = 1;; n++) file.append(name + " " + n + "\\n  of " + name + "\\n", 2);
  `);
    const runtimes: Runtime[] = ["deno", "bun", "bun"];
    const children = runtimes.map((runtime, n) =>
      start(writer, { runtime, args: [path, "2000", `w${n}`] })
    );
    // Not `child.kill`: under Deno it sends only the first signal.
    const alive = new Set<ChildProcess>(children);
    const signal = (child: ChildProcess, name: string) => {
      if (alive.has(child) && child.exitCode === null) process.kill(child.pid!, name);
      if (name === "SIGKILL") alive.delete(child);
    };
    const exits = children.map((child) => once(child, "exit"));
    try {
      await Promise.all(children.map((child) => once(child.stdout, "data")));
      for (let round = 0; round < 60; round++) {
        if (round % 10 === 0) signal(children[round % 3], "SIGSTOP");
        if (round % 10 === 8) children.forEach((child) => signal(child, "SIGCONT"));
        if (round === 45) signal(children[0], "SIGKILL");
        await sleep(15);
        // The last record may be under way.
        const records = disk.readFileSync(path, "utf8").split(/\n(?=w)/).slice(0, -1);
        assert.ok(records.length <= 1000 + children.length, `${records.length} records`);
        const last = new Map<string, number>();
        for (const record of records) {
          const [, name, n] = record.match(/^(w\d) (\d+)\n {2}of \1$/) ?? assert.fail(record);
          if (last.has(name)) assert.equal(Number(n), last.get(name)! + 1);
          last.set(name, Number(n));
        }
      }
      assert.deepEqual(children.map((child) => child.exitCode), [null, null, null]);
    } finally {
      children.forEach((child) => signal(child, "SIGKILL"));
      await Promise.all(exits);
    }
  },
);

test("a kill in the middle of a roll leaves the log whole, and the next run clears up", () => {
  const folder = tempDir();
  const path = join(folder, "debug.log");
  const dying = script(
    `fs.rename = () => { process.kill(process.pid, "SIGKILL"); for (;;); };${TEN_LINES}`,
  );
  assert.equal(run(dying, { args: [path, "4"] }).signal, "SIGKILL");
  assert.deepEqual(readLines(path), ["0", "1", "2", "3"]);
  assert.equal(disk.readdirSync(folder).length, 2);
  const file = new RollingFile(defaultFileSystem(), path, 4);
  file.append("next\n", 1);
  file.close();
  assert.deepEqual([readLines(path), disk.readdirSync(folder)], [["3", "next"], ["debug.log"]]);
});

testOnce(
  "under Deno a roll needs only the log's folder, and a link's target, and the program ends",
  () => {
    const link = join(tempDir(), "link");
    const target = tempDir();
    disk.symlinkSync(target, link);
    for (const folders of [[join(tempDir(), "new")], [link, target]]) {
      const path = join(folders[0], "debug.log");
      const permissions = [`--allow-read=${folders}`, `--allow-write=${folders}`];
      const result = run(script(TEN_LINES), { runtime: "deno", permissions, args: [path, "4"] });
      assert.deepEqual([result.code, result.stderr, readLines(path)], [0, "", [
        "6",
        "7",
        "8",
        "9",
      ]]);
    }
  },
);

test("/dev/stdout is only appended to", () => {
  const result = run(script(TEN_LINES), { permissions: [], args: ["/dev/stdout", "4"] });
  assert.deepEqual([result.code, result.stdout], [0, "0\n1\n2\n3\n4\n5\n6\n7\n8\n9\n"]);
});
