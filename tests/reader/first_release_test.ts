// @ts-nocheck: tests are untyped
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { asJson, asText } from "../../src/cli/record_output.ts";
import { readLog } from "../../src/reader/reader.ts";
import { PLAIN } from "../../src/records/presentation.ts";
import { project, ROOT, run, tempDir } from "../support/programs.ts";
import { sharedXdbg } from "../support/xdbg.ts";

const FOLDER = join(ROOT, "tests/reader/fixtures/first_release");
const fixture = (name) => readFileSync(join(FOLDER, name), "utf8");
const xdbg = sharedXdbg();
const errors = async (...args) =>
  JSON.parse((await xdbg(["errors", "--json", ...args], { cwd: FOLDER })).stdout);
// The zone in which a time is written again is the reader's.
const timeless = (text) => text.replace(/\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-][\d:]+)/g, "TIME");

for (const name of ["classic.log", "iso.log", "json.log"]) {
  test(`the first release's ${name} opens whole`, async () => {
    const [log, records] = [readLog(join(FOLDER, name)), []];
    for await (const record of log) records.push(record);
    assert.equal(log.skipped, 0);
    assert.equal(records.map((record) => record.class).join(""), `LLL${"E".repeat(16)}CE`);
    const write = name === "json.log" ? asJson : (record) => asText(record, PLAIN);
    assert.equal(timeless(records.map(write).join("")), timeless(fixture(name)));
    const [{ count, bugs }] = await errors(name);
    assert.deepEqual([count, ...bugs.map((one) => [one.count, one.message, one.via])], [
      21,
      [20, "shelf 3 is bare", "shop.mjs:15"],
      [1, "nothing to refund", "shop.mjs:19"],
    ]);
  });
}

test("an older log's bugs are those of a new run, whose lines and file have changed", async () => {
  const folder = project({ "store.mjs": `\n\n${fixture("shop.mjs")}` });
  run(join(folder, "store.mjs"), { preload: true, args: ["new.log", "text", "iso"] });
  const rows = await errors("--by", "bug", "classic.log", "json.log", join(folder, "new.log"));
  assert.deepEqual(rows.map(({ count, ids }) => [count, ids.length]), [
    [60, 2],
    ...Array(3).fill([3, 2]),
  ]);
});

test("folded lines whose block has rolled away count for the next block of their ID", async () => {
  const lines = fixture("json.log").split(/(?<=\n)/);
  const folded = lines.filter((line) => line.includes('"repeats"'));
  const path = join(tempDir(), "rolled.log");
  writeFileSync(path, folded.join(""));
  assert.deepEqual((await errors(path)).map(({ count, bugs }) => [count, bugs.length]), [[16, 1]]);
  writeFileSync(path, folded.join("") + lines.find((line) => line.includes("shelf 3")));
  assert.deepEqual((await errors(path)).map(({ count, bugs }) => [count, bugs.length]), [[17, 1]]);
});

test("the table and the report show an ID's bugs apart, and show takes either", async () => {
  const cli = (...args) => xdbg([...args, "iso.log"], { cwd: FOLDER });
  const [{ id, bugs: [bare, refund] }] = await errors("iso.log");
  const table = (await cli("errors")).stdout.split("\n");
  assert.match(table[1], new RegExp(`^${id} +21 .* shop.mjs:11 +2 bugs:$`));
  assert.match(table[3], new RegExp(`^  bug ${refund.bug} +1 .* via shop.mjs:19 +RangeError: no`));
  assert.match(
    (await cli("errors", "--by", "bug")).stdout,
    new RegExp(`^BUG .*\n${bare.bug} +20 `),
  );
  assert.match((await cli("errors", "--by", "file")).stderr, /--by must be id or bug, got file/);
  assert.match((await cli("show", id)).stderr, new RegExp(`other bugs.*: ${refund.bug}\n$`));
  const shown = JSON.parse((await cli("show", "--json", refund.bug.slice(2, 8))).stdout);
  assert.deepEqual([shown.bug, shown.count, shown.message], [refund.bug, 1, "nothing to refund"]);
  assert.match(
    (await cli("report", "-o", join(tempDir(), "a.html"))).stdout,
    /3 error IDs with 4 bugs/,
  );
});
