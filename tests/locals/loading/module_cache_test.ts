import assert from "node:assert/strict";
import { chmodSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ModuleCache } from "../../../src/locals/loading/module_cache.ts";
import { runSource, tempDir } from "../../support/programs.ts";

test("an entry is found only for the input that it was made from", () => {
  const cache = new ModuleCache(tempDir());
  cache.write("a", "input", "codé");
  assert.deepEqual(
    [cache.read("a", "input"), cache.read("a", "other"), cache.read("b", "input")],
    ["codé", undefined, undefined],
  );
});

test("the cache keeps to its limit, and removes only its own files", () => {
  const folder = tempDir();
  writeFileSync(join(folder, "notes.txt"), "");
  const cache = new ModuleCache(folder, 100_000);
  for (let index = 0; index < 50; index++) cache.write(`m${index}`, "", "x".repeat(10_000));
  assert.ok(readdirSync(folder).length <= 10);
  assert.ok(readdirSync(folder).includes("notes.txt"));
  assert.equal(cache.read("m49", "")?.length, 10_000);
});

test("a folder that has gone is a miss, not an error", () => {
  const cache = new ModuleCache(join(tempDir(), "gone"));
  cache.write("a", "input", "code");
  assert.equal(cache.read("a", "input"), undefined);
});

test("a folder that others can open is not used", () => {
  const XDBG_CACHE_DIR = tempDir();
  chmodSync(XDBG_CACHE_DIR, 0o777);
  const { stdout } = runSource(`console.log("ran");`, { preload: true, env: { XDBG_CACHE_DIR } });
  assert.deepEqual([stdout, readdirSync(XDBG_CACHE_DIR)], ["ran\n", []]);
});
