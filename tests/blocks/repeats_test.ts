// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Debug, getLogger } from "../../mod.ts";
import { logOf, occurrences, steady } from "../support/logs.ts";
import { runSource } from "../support/programs.ts";
import { xdbg } from "../support/xdbg.ts";

const counted = (log) =>
  occurrences(log, "-- START OF") +
  [...log.matchAll(/REPEATED (\d+)/g)].reduce((sum, [, count]) => sum + Number(count), 0);

test("an error in a tight loop leaves the history, and every occurrence is counted", () => {
  const { folder } = runSource(`
    import { catchAndLog, Debug } from "@x/debug";
    Debug.setConfig({ DEBUG_FILE: "a.log", ROLLER_LINES: 1000, BUFFERED: true });
    Debug.debugLog("history");
    const fail = catchAndLog((n) => { throw new Error("turn " + n); });
    for (let n = 0; n < 5000; n++) fail(n);
    Debug.debugException(new TypeError("another"));`);
  const log = readFileSync(join(folder, "a.log"), "utf8");
  assert.match(log, /history[^]*turn 4\n[^]*^TypeError: another/m);
  const rows = JSON.parse(xdbg(["errors", "--json", "a.log"], { cwd: folder }).stdout);
  assert.deepEqual(rows.map((row) => row.count), [5000, 1]);
});

test("full blocks come back in time, and the setting turns folding off", async () => {
  const storm = () => {
    for (let n = 0; n < 30; n++) Debug.debugException("same");
  };
  const realNow = performance.now;
  const log = await logOf(() => {
    try {
      for (const time of [1e6, 1e6 + 61_000]) {
        performance.now = () => time;
        storm();
      }
    } finally {
      performance.now = realNow;
    }
  }, { FOLD_REPEATS: true });
  assert.deepEqual([occurrences(log, "-- START OF"), counted(log)], [7, 60]);
  assert.equal(occurrences(await logOf(storm, { FOLD_REPEATS: false }), "-- START OF"), 30);
});

test("a folded line repeats no secret, and keeps a logger's message and fields", async () => {
  const logger = getLogger("folding");
  logger.propagate = false;
  const log = await logOf(() => {
    for (let n = 0; n < 6; n++) {
      const password = `hunter-${n}-secret`;
      Debug.debugException(new Error(`bad ${password}`), { locals: { password } });
      logger.warning(`order ${n}`, { n, error: new Error("declined") });
    }
  }, { FOLD_REPEATS: true });
  assert.deepEqual(steady(log).split("\n").slice(-3, -1), [
    "E [Error] REPEATED 1 time: bad [REDACTED]",
    'E [folding] REPEATED 1 time: <WARNING> order 5 | {"n":5}',
  ]);
});
