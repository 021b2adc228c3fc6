// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { occurrences, steady } from "../support/logs.ts";
import { runSource } from "../support/programs.ts";

function logWith(config, permissions?) {
  return runSource(
    `import { Debug } from "@x/debug";
     Debug.setConfig(${JSON.stringify(config)});
     Debug.debugLog("hello");
     Debug.inspect([1], "list");
     Debug.debugException(new Error("boom"), { locals: { seen: 7 } });`,
    { permissions },
  );
}

test("with no file and no permissions, everything goes to stderr", () => {
  const { stdout, stderr, code } = logWith({}, []);
  assert.deepEqual([stdout, code], ["", 0]);
  assert.match(stderr, /hello\n.*\[list\][^]*File "main.ts", line 5[^]*local: seen/);
});

test("a log file needs permission for its folder only", () => {
  const { stdout, stderr, folder } = logWith({ DEBUG_FILE: "logs/a.log" }, [
    "--allow-read=logs",
    "--allow-write=logs",
  ]);
  assert.equal(stdout + stderr, "");
  assert.match(readFileSync(join(folder, "logs/a.log"), "utf8"), /hello[^]*END OF EXCEPTION/);
});

test("WRITE_TO_STDOUT echoes messages and tracebacks, without values", () => {
  const { stdout, stderr } = logWith({ DEBUG_FILE: "a.log", WRITE_TO_STDOUT: true });
  assert.equal(steady(stdout), "L [] hello\n");
  assert.match(stderr, /Traceback[^]*Error: boom/);
  assert.doesNotMatch(stderr, /local:|\[list\]/);
});

test("VERBOSE_STDOUT echoes inspections and variables too", () => {
  const { stdout, stderr } = logWith({ DEBUG_FILE: "a.log", VERBOSE_STDOUT: true });
  assert.match(stdout, /hello\n.*\[list\]/);
  assert.match(stderr, /local: seen/);
});

test("says once that the file fails, uses stderr, and recovers", () => {
  const { stderr, folder, code } = runSource(`
    import { Debug } from "@x/debug";
    import { mkdirSync, rmdirSync } from "node:fs";
    mkdirSync("a.log");
    Debug.setDebugFile("a.log");
    Debug.debugLog("one");
    Debug.debugLog("two");
    rmdirSync("a.log");
    Debug.debugLog("three");`);
  assert.equal(code, 0);
  assert.equal(occurrences(stderr, "@x/debug: cannot write"), 1);
  assert.match(stderr, /one\n.*two\n$/);
  assert.equal(steady(readFileSync(join(folder, "a.log"), "utf8")), "L [] three\n");
});

test("BUFFERED writes on an error, on flush, on a timer and at exit", () => {
  const { stdout, folder } = runSource(`
    import { Debug } from "@x/debug";
    import { existsSync, readFileSync } from "node:fs";
    import process from "node:process";
    const has = (text) => existsSync("a.log") && readFileSync("a.log", "utf8").includes(text);
    Debug.setConfig({ DEBUG_FILE: "a.log", BUFFERED: true });
    Debug.debugLog("first");
    console.log(has("first"));
    Debug.debugException("oops");
    console.log(has("first"));
    Debug.debugLog("second");
    Debug.flush();
    console.log(has("second"));
    Debug.debugLog("third");
    while (!has("third")) await new Promise((done) => setTimeout(done, 20));
    process.on("exit", () => Debug.debugLog("fifth"));
    Debug.debugLog("fourth");
    process.exit(3);`);
  assert.equal(stdout, "false\ntrue\ntrue\n");
  assert.match(readFileSync(join(folder, "a.log"), "utf8"), /fourth\n.*fifth\n$/);
});

for (const crash of ['throw new Error("boom")', 'Promise.reject(new Error("boom"))']) {
  test(`logUncaught writes one critical block for: ${crash}`, () => {
    const { code, stderr, folder } = runSource(`
      import { Debug } from "@x/debug";
      Debug.setDebugFile("a.log");
      Debug.logUncaught();
      Debug.logUncaught();
      ${crash};`);
    const log = readFileSync(join(folder, "a.log"), "utf8");
    assert.equal(code, 1);
    assert.match(stderr, /boom/);
    assert.equal(occurrences(log, "-- START OF CRITICAL ERROR (C 0x"), 1);
    assert.match(log, /line 6, in <module>[^]*globals\(\):[^]*modules\(\):[^]*system\(\):/);
  });
}
