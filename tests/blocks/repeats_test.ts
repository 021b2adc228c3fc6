// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Debug, getLogger } from "../../mod.ts";
import { hashId } from "../../src/records/hash_id.ts";
import { logOf, occurrences, steady } from "../support/logs.ts";
import { runSource } from "../support/programs.ts";
import { xdbg } from "../support/xdbg.ts";

/** Time gives a folded error new blocks and lines, so a slow machine would log more of them. */
const STOPPED_CLOCK = "performance.now = () => 1e6;";

const counted = (log) =>
  occurrences(log, "-- START OF") +
  [...log.matchAll(/REPEATED (\d+)/g)].reduce((sum, [, count]) => sum + Number(count), 0);

test("an error in a tight loop leaves the history, and every occurrence is counted", () => {
  const { folder } = runSource(`
    import { catchAndLog, Debug } from "@x/debug";
    Debug.setConfig({ DEBUG_FILE: "a.log", ROLLER_LINES: 1000, BUFFERED: true });
    ${STOPPED_CLOCK}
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

/** The records that a program logs. `attempt` reports what a function throws. */
function recordsOf(body, options) {
  const { folder, stderr } = runSource(
    `import { Debug } from "@x/debug";
    Debug.setConfig({ DEBUG_FILE: "a.log", FORMAT: "json" }); ${STOPPED_CLOCK}
    function attempt(work, options) {
      try { work(); } catch (error) { Debug.debugException(error, options); }
    }
    const word = (n) => "q" + [...String(n)].map((digit) => "ghijklmnop"[digit]).join("");
    function insist(why) { throw new Error(why); }
    ${body}`,
    options,
  );
  assert.equal(stderr, "");
  return readFileSync(join(folder, "a.log"), "utf8").trimEnd().split("\n").map(JSON.parse);
}

const total = (records) => records.reduce((sum, { repeats = 1 }) => sum + repeats, 0);
const distinct = (records, key) => new Set(records.map((record) => record[key])).size;

test("a second caller of a helper gets its block, and each count names its own bug", () => {
  const records = recordsOf(`
    function pack(n) { insist("parcel " + n + " refused"); }
    function weigh(n) { insist("parcel " + n + " refused"); }
    for (let n = 0; n < 40; n++) attempt(() => { pack(n); });
    attempt(() => { weigh(0); });`);
  const late = records.find(({ error }) => error?.frames.some((one) => one.function === "weigh"));
  assert.deepEqual([distinct(records, "id"), distinct(records, "bug")], [1, 2]);
  assert.equal(total(records.filter(({ bug }) => bug !== late.bug)), 40);
  assert.equal(records.filter(({ error }) => error).length, 6);
});

test("one bug folds as one wherever the top level starts it, and callers on one line do not", () => {
  const records = recordsOf(`
    function open() { insist("no"); } function shut() { insist("no"); }
    for (let n = 0; n < 8; n++) attempt(open);
    attempt(shut);
    attempt(open);`);
  const opens = records.filter(({ bug }) => bug === records[0].bug);
  assert.deepEqual([total(opens), opens.filter(({ error }) => error).length], [9, 5]);
  assert.deepEqual(records.filter((one) => !opens.includes(one)).map(({ error }) => error?.type), [
    "Error",
  ]);
});

test("a storm of different words stays small, and hides no other caller or type", () => {
  const records = recordsOf(`
    function fail(Type, why) { throw new Type(why); }
    attempt(() => { fail(Error, "before"); });
    for (let n = 0; n < 3000; n++) {
      attempt(() => { fail(n === 2000 ? TypeError : Error, "no " + word(n)); });
      if (n === 2500) attempt(() => { fail(Error, "during"); });
    }`);
  const blocks = records.filter(({ error }) => error);
  assert.equal(total(records), 3002);
  assert.ok(blocks.length < 30 && records.length < 150, `${blocks.length} of ${records.length}`);
  for (const message of ["before", "no qiggg", "during"]) {
    assert.ok(blocks.some((block) => block.message === message), message);
  }
  const counts = records.filter(({ repeats }) => repeats);
  assert.ok(counts.every(({ bug }) => bug && !blocks.some((block) => block.bug === bug)));
});

test("a storm of different types stays bounded too", () => {
  const records = recordsOf(`
    for (let n = 0; n < 1000; n++) {
      attempt(() => { throw Object.assign(new Error("no"), { name: word(n) }); });
    }`);
  assert.equal(total(records), 1000);
  assert.ok(records.length < 200, `${records.length}`);
});

test("a secret in a message is no part of the bug", () => {
  const records = recordsOf(`
    for (let n = 0; n < 9; n++) {
      const password = "swordfish" + word(n);
      attempt(() => { insist("wrong " + password); }, { locals: { password } });
    }`);
  assert.deepEqual([distinct(records, "bug"), records.filter(({ error }) => error).length], [1, 5]);
});

test("a fingerprint decides the ID and the bug", () => {
  const records = recordsOf(`
    for (let n = 0; n < 9; n++) attempt(() => { insist(word(n)); }, { fingerprint: 7 });`);
  assert.ok(records.every(({ id, bug }) => id === "0x00000007" && bug === id));
  assert.equal(records.filter(({ error }) => error).length, 5);
});

test("values with no stack get the ID of the line that threw them, and depth makes no new bug", () => {
  const records = recordsOf(
    `function gone() { throw { status: 410 }; }
    function torn() { throw "torn"; }
    function dive(n) {
      if (n === 0) throw new Error("bottom");
      dive(n - 1);
    }
    for (const work of [gone, torn]) attempt(work);
    for (const depth of [1, 4, 30, 300]) attempt(() => { dive(depth); });`,
    { preload: true },
  );
  assert.deepEqual(
    records.map(({ id }) => Number(id)),
    [8, 9, 11, 11, 11, 11].map((line) => hashId(`main.ts:${line}`)),
  );
  assert.equal(distinct(records, "bug"), 3);
});
