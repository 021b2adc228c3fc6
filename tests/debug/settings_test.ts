// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { Debug } from "../../mod.ts";
import { logOf, steady } from "../support/logs.ts";
import { runSource, tempDir } from "../support/programs.ts";

const IMPORT = 'import { Debug } from "@x/debug";';

test("starts with the documented defaults, and returns to them", () => {
  Debug.setConfig({ ROLLER_LINES: 7, REDACT: ["pin"] });
  Debug.reset();
  assert.deepEqual(Debug.getConfig(), {
    DEBUG_FILE: null,
    MAX_RECURSION: 11,
    WRITE_TO_STDOUT: false,
    VERBOSE_STDOUT: false,
    ROLLER: true,
    ROLLER_LINES: 50000,
    DUMP_BYTES: true,
    DUMP_BYTES_LENGTH: 512,
    MAX_ITEMS: 1000,
    MAX_STRING: 10000,
    MAX_VALUES: 10000,
    DETAIL: "focused",
    PRIVATE_FIELDS: true,
    FORMAT: "text",
    TIMESTAMP: "classic",
    REDACT: true,
    BUFFERED: false,
    FOLD_REPEATS: true,
    LOG_REQUESTS: true,
    LOG_TESTS: true,
    HISTORY: 0,
    SAVE_CRASHES: true,
    ENABLED: true,
  });
});

test("refuses a bad setting by name, and changes nothing", () => {
  const before = Debug.getConfig();
  for (
    const [changes, message] of [
      [{ ROLLER_LINES: 0 }, /RangeError.*ROLLER_LINES: expected .*1 to 10000000, got 0/],
      [{ ROLLER_LINES: "5" }, /TypeError.*ROLLER_LINES.*got "5"/],
      [{ DUMP_BYTES_LENGTH: 7 }, /8 to 1000000, got 7/],
      [{ MAX_RECURSION: 1.5 }, /MAX_RECURSION/],
      [{ FORMAT: "xml" }, /"text" or "json", got "xml"/],
      [{ DEBUG_FILE: new URL("https://example.com/log") }, /DEBUG_FILE/],
      [{ REDACT: [5] }, /REDACT/],
      [{ roler_lines: 5 }, /Did you mean ROLLER_LINES\?/],
    ]
  ) assert.throws(() => Debug.setConfig({ ENABLED: false, ...changes }), message);
  assert.throws(() => Debug.setRollerLines(undefined), /got undefined/);
  assert.throws(() => Debug.setFileSystem({}), TypeError);
  assert.deepEqual(Debug.getConfig(), before);
});

test("has a setter, in both spellings, for each of six settings", () => {
  for (
    const [setter, key, value] of [
      ["setDebugFile", "DEBUG_FILE", "a.log"],
      ["setMaxRecursion", "MAX_RECURSION", 3],
      ["setRollerLog", "ROLLER", false],
      ["setRollerLines", "ROLLER_LINES", 9],
      ["setDumpBytes", "DUMP_BYTES", false],
      ["setDumpBytesLength", "DUMP_BYTES_LENGTH", 16],
    ]
  ) {
    for (const name of [setter, setter.replace(/[A-Z]/g, (c) => "_" + c.toLowerCase())]) {
      Debug[name](value);
      assert.equal(Debug.getConfig()[key], value, name);
      Debug.reset();
    }
  }
  assert.equal(Debug.set_config, Debug.setConfig);
});

test("takes starting values from the environment, and survives a bad one", () => {
  const { stdout, stderr } = runSource(`${IMPORT} console.log(JSON.stringify(Debug.getConfig()))`, {
    env: { XDBG_FORMAT: "JSON", XDBG_ROLLER: "off", XDBG_REDACT: "a, b", XDBG_MAX_ITEMS: "many" },
  });
  const { FORMAT, ROLLER, REDACT, MAX_ITEMS } = JSON.parse(stdout);
  assert.deepEqual([FORMAT, ROLLER, REDACT, MAX_ITEMS], ["json", false, ["a", "b"], 1000]);
  assert.match(stderr, /^@x\/debug: ignoring XDBG_MAX_ITEMS: .*got "many"\n$/);
});

test("writes a private file at a file URL, making its folders", () => {
  const path = join(tempDir(), "a b/c/debug.log");
  Debug.setDebugFile(pathToFileURL(path));
  Debug.debugLog("here");
  assert.equal(steady(readFileSync(path, "utf8")), "L [] here\n");
  Debug.reset();
  assert.equal(statSync(path).mode & 0o777, 0o600);
});

test("rolls at ROLLER_LINES unless ROLLER is off", async () => {
  const fill = () => Array.from({ length: 50 }, (_, i) => Debug.debugLog(`m${i}\nmore`));
  const rolled = (await logOf(fill, { ROLLER_LINES: 20 })).trimEnd().split("\n");
  assert.ok(rolled.length >= 10 && rolled.length <= 20, `${rolled.length} lines`);
  assert.match(rolled.at(-2), /m49$/);
  assert.equal((await logOf(fill, { ROLLER_LINES: 20, ROLLER: false })).split("\n").length, 101);
});

test("logs nothing when it is not enabled, but still gives IDs and dumps", async () => {
  const log = await logOf(() => {
    Debug.debugLog("a");
    Debug.inspect({});
    Debug.debugDict(1);
    assert.ok(Debug.debugException(new Error("b")) > 0);
    assert.match(Debug.hexdump("A"), /41/);
  }, { ENABLED: false });
  assert.equal(log, "");
});
