// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { runSource } from "../support/programs.ts";

test("workers share one rolling file, and lose records only by age", () => {
  const { folder, stderr } = runSource(`
    import { Debug } from "@x/debug";
    import { isMainThread, Worker, workerData } from "node:worker_threads";
    if (isMainThread) for (const id of [0, 1, 2]) new Worker(new URL(import.meta.url), { workerData: id });
    else {
      Debug.setConfig({ DEBUG_FILE: "a.log", ROLLER_LINES: 4000 });
      for (let n = 0; n < 5000; n++) Debug.debugLog(String(n), "w" + workerData);
    }`);
  assert.equal(stderr, "");
  const lines = readFileSync(join(folder, "a.log"), "utf8").trimEnd().split("\n");
  assert.ok(lines.length >= 2000 && lines.length <= 4000, `${lines.length} lines`);
  const last = new Map();
  for (const line of lines) {
    const [, worker, n] = /^[\d/]+, [\d:]+ L 0x\w{8} \[w(\d)\] (\d+)$/.exec(line);
    assert.equal(Number(n), (last.get(worker) ?? n - 1) + 1);
    last.set(worker, Number(n));
  }
  assert.deepEqual(new Set(last.values()), new Set([4999]));
});
