import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { project, run, RUNTIME } from "../support/programs.ts";

test("lists what the runtime tells, and is complete with a load hook's list", () => {
  const folder = project({
    "old.cjs": "module.exports = 1;",
    "main.mjs": `import "./old.cjs";
      import { loadedModules } from "@x/debug/src/runtime/loaded_modules.ts";
      const plain = loadedModules();
      globalThis[Symbol.for('@x/debug.modules')] = new Set([import.meta.url, "npm:seen"]);
      console.log(JSON.stringify([plain, loadedModules()]));`,
  });
  const main = join(folder, "main.mjs");
  const [plain, hooked] = JSON.parse(run(main, { permissions: ["--allow-read"] }).stdout);
  assert.ok(plain.modules.includes(main) && plain.modules.includes(join(folder, "old.cjs")));
  assert.equal("note" in plain, RUNTIME !== "bun");
  assert.deepEqual(hooked.modules.sort(), [...plain.modules, "npm:seen"].sort());
  assert.equal(hooked.note, undefined);
});
