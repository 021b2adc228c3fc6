import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { dataFinder } from "../../../src/locals/loading/deno_data.ts";
import { denoProblem, nodeWithSoundHooks } from "../../../src/locals/loading/sound_hooks.ts";
import { project, ROOT, run, type RunOptions, testOnce } from "../../support/programs.ts";

test("Deno has variables from 2.8.3, and is told so before", () => {
  for (const version of ["2.1.0", "2.7.14", "2.8.0", "2.8.2"]) {
    assert.match(denoProblem(version)!, /upgrade to Deno 2\.8\.3 or newer$/, version);
  }
  for (const version of ["2.8.3", "2.8.10", "2.9.0", "2.10.0", "2.9.6+abc123", "3.0.0-rc.1"]) {
    assert.equal(denoProblem(version), undefined, version);
  }
});

test("Node's registerHooks is used only where it is sound", () => {
  const upgrades = {
    "20.16.0": "22.22.3",
    "21.7.3": "22.22.3",
    "22.2.0": "22.22.3",
    "22.22.2": "22.22.3",
    "22.22.3": undefined,
    "22.23.0": undefined,
    "23.11.1": "24.11.1",
    "24.5.0": "24.11.1",
    "24.11.1": undefined,
    "25.0.0": "25.1.0",
    "25.1.0": undefined,
    "26.0.0": undefined,
    "100.0.0": undefined,
  };
  for (const [version, upgrade] of Object.entries(upgrades)) {
    assert.equal(nodeWithSoundHooks(version), upgrade, version);
  }
});

test("data is left to a Deno that tells no import attributes", () => {
  const files = {
    "main.js": `import text from "./quoted.js" with { type: "text" }; import "./run.js";`,
    "quoted.js": "export {};",
    "run.js": "export {};",
    "a.json": "[1]",
  };
  const folder = project({ ...files, "a.yaml": "a: 1" });
  const isData = dataFinder("2.8.3");
  const found = Object.entries({ ...files, "a.yaml": "export default { a: 1 };" }).map((
    [name, source],
  ) => isData(pathToFileURL(join(folder, name)).href, {} as never, { source, format: undefined }));
  assert.deepEqual(found, [false, true, false, true, false]);
});

/** Runs `main` on a runtime that `pretence` has made to look older. */
function runAged(pretence: string, main: string, options: RunOptions) {
  const folder = project({
    "start.js": `${pretence}; await import("./main.js");`,
    "main.js": main,
  }, options.library);
  const env = { XDBG_DEBUG_FILE: "app.log", XDBG_CACHE_DIR: "off" };
  const result = run(join(folder, "start.js"), { ...options, env });
  return { ...result, log: () => readFileSync(join(folder, "app.log"), "utf8") };
}

testOnce("a preload that steps aside says so in one line, and still logs the crash", () => {
  const { stdout, stderr, log } = runAged(
    `Object.defineProperty(Deno, "version", { value: { deno: "2.8.0" } })`,
    `import "@x/debug/register";
    import { preloadProblem } from "@x/debug/src/captures/preload_problem.ts";
    console.log(preloadProblem());
    throw new Error("late");`,
    { runtime: "deno" },
  );
  assert.match(stdout, /^Deno 2\.8\.0 .*upgrade to Deno 2\.8\.3/);
  assert.equal(stderr.match(/^@x\/debug: .*/gm)?.length, 1);
  assert.ok(stderr.includes(stdout));
  assert.match(log(), /START OF CRITICAL ERROR.*Error: late/s);
});

const LOGS = `import { Debug } from "@x/debug"; Debug.debugException(new Error("kept"));`;

for (const runtime of ["node", "bun"] as const) {
  testOnce(`without process.getBuiltinModule, ${runtime} still writes the log`, () => {
    const pretence = "process.getBuiltinModule = undefined";
    const { stderr, log } = runAged(pretence, LOGS, { runtime, library: ROOT });
    assert.equal(stderr, "");
    assert.match(log(), /Error: kept/);
  });
}

testOnce("a Node with no way to its files logs to stderr, and says why", () => {
  const pretence = "process.getBuiltinModule = process.binding = undefined";
  const { stderr } = runAged(pretence, LOGS, { runtime: "node", library: ROOT });
  assert.match(stderr, /^@x\/debug: .*upgrade to Node 22\.3.*Error: kept/s);
});
