import assert from "node:assert/strict";
import { test } from "node:test";
import { runSource } from "../support/programs.ts";

const LOAD = `const { Debug } = await import("@x/debug");
  Debug.setConfig({ DEBUG_FILE: "out.log", BUFFERED: true });`;
const FAKE = "globalThis.setTimeout = () => ({});";
const MARKED = `${FAKE} setTimeout.clock = {};`;
const REMOVE = "globalThis.setTimeout = real;";
const LOG = `Debug.debugLog("wanted");`;

const ORDERS = {
  "come and go": [LOAD, FAKE, LOG, REMOVE],
  "stay": [LOAD, FAKE, LOG],
  "were there at the import": [MARKED, LOAD, LOG, REMOVE],
  "were there at the import, unmarked": [FAKE, LOAD, `Debug.debugLog("first");`, REMOVE, LOG],
};

for (const [name, steps] of Object.entries(ORDERS)) {
  test(`buffered records are flushed when fake timers ${name}`, () => {
    const { stdout } = runSource(`
      import { existsSync, readFileSync } from "node:fs";
      const real = setTimeout;
      ${steps.join("\n")}
      while (!existsSync("out.log") || !readFileSync("out.log", "utf8").includes("wanted")) {
        await new Promise((resolve) => real(resolve, 10));
      }
      console.log("flushed");`);
    assert.equal(stdout, "flushed\n");
  });
}
