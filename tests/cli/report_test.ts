import assert from "node:assert/strict";
import { linkSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Collector, LIMITS, type Limits } from "../../src/cli/report/collector.ts";
import { reportHtml } from "../../src/cli/report/html.ts";
import { type PageData, pageData } from "../../src/cli/report/page_data.ts";
import { formatJson } from "../../src/records/json_format.ts";
import { type LogRecord, newRecord } from "../../src/records/record.ts";
import { parseRecord } from "../../src/reader/parse_record.ts";
import { project, ROOT } from "../support/programs.ts";
import { sharedXdbg } from "../support/xdbg.ts";

const shared = sharedXdbg();
const LOG = readFileSync(join(ROOT, "tests/reader/fixtures/v1.log"), "utf8");

function dataIn(html: string): PageData {
  return JSON.parse(/type="application\/json">(.*?)<\/script>/s.exec(html)![1]);
}

function collect(records: Partial<LogRecord>[], limits: Partial<Limits> = {}) {
  const progress = { skipped: 0, bytes: 0 };
  const collector = new Collector((text) => parseRecord(text, progress), { ...LIMITS, ...limits });
  records.forEach((fields, at) =>
    collector.add(
      formatJson({ ...newRecord(20, "app", `${at}`), time: 1e15 + at * 1e6, ...fields }),
    )
  );
  return pageData(collector, ["app.log"], progress);
}

const plain = (length: number) => Array.from({ length }, () => ({}));
const block = (id: number, message = "bad"): Partial<LogRecord> => (
  { class: "E", id, error: { type: "Error", message, frames: [] } }
);

test("writes a page that only its owner can read, with folded repeats counted", async () => {
  const cwd = project({ "app.log": `${LOG}foreign\n`, "out.html": "an older report" });
  const { code, stdout, stderr } = await shared(["report", "app.log", "-o", "out.html"], { cwd });
  assert.equal(code, 0, stderr);
  assert.match(stdout, /^Wrote out\.html: \d+ records, 3 error IDs\.\n$/);
  assert.equal(statSync(join(cwd, "out.html")).mode & 0o777, 0o600);
  const { groups, records, notes } = dataIn(readFileSync(join(cwd, "out.html"), "utf8"));
  assert.deepEqual(groups.map(({ count }) => count), [38, 1, 1]);
  assert.equal(records[groups[0].latest].error?.message, "Division by zero");
  assert.deepEqual(notes, ["Skipped 1 line outside any whole record."]);
});

test("never overwrites a log or its backup, under any name", async () => {
  const cwd = project({ "app.log": LOG, "app.log.1": LOG });
  symlinkSync("app.log", join(cwd, "soft.html"));
  linkSync(join(cwd, "app.log"), join(cwd, "hard.html"));
  for (const output of ["./app.log.1", "soft.html", "hard.html"]) {
    const { code, stderr } = await shared(["report", "app.log", "-o", output], { cwd });
    assert.equal(code, 2);
    assert.match(stderr, /would overwrite the log app\.log/);
    assert.equal(readFileSync(join(cwd, output), "utf8"), LOG);
  }
});

test("a failure is one line, and leaves the last report as it was", async () => {
  const cwd = project({ "notes.txt": "no log\n", "report.html": "older" });
  writeFileSync(join(cwd, "app.log"), LOG);
  for (const args of [["notes.txt"], ["app.log", "-o", "missing/page.html"]]) {
    const { code, stderr } = await shared(["report", ...args], { cwd });
    assert.equal(code, 1);
    assert.match(stderr, /^xdbg report: .*\n$/);
  }
  assert.equal(readFileSync(join(cwd, "report.html"), "utf8"), "older");
});

test("logged text cannot end the element that holds it", () => {
  const message = "</script><!--<img src=x>$&";
  const html = reportHtml(collect([{ message }]));
  assert.equal(dataIn(html).records[0].message, message);
  assert.doesNotMatch(html, /<!--|<img/);
  assert.match(html, /Content-Security-Policy" content="default-src 'none'/);
});

test("past the bound, an old error keeps its block and neighbours, and the page says so", () => {
  const data = collect([...plain(100), block(1), ...plain(899)], { records: 20 });
  const range = (from: number, length: number) => Array.from({ length }, (_, at) => `${from + at}`);
  assert.deepEqual(data.records.map(({ message }) => message), [
    ...range(90, 16),
    ...range(980, 20),
  ]);
  assert.equal(data.records[data.groups[0].latest].message, "100");
  assert.match(data.notes[0], /^Left out 964 earlier records/);
});

test("a timeline counts every occurrence, kept or not", () => {
  const { groups } = collect(plain(6000).map(() => block(1)), { recordsSize: 1000 });
  assert.equal(groups[0].bars.reduce((sum, count) => sum + count), 6000);
  assert.ok(groups[0].bars.every((count) => count > 60 && count < 140));
});

test("an error with only folded repeats left is listed", () => {
  const { groups } = collect([{ class: "C", id: 1, repeats: 4 }, {
    class: "C",
    id: 1,
    repeats: 5,
  }]);
  assert.deepEqual(groups.map(({ count, latest }) => [count, latest]), [[9, 1]]);
});

test("huge records and endless IDs are bounded, and the page says so", () => {
  const { records, groups, notes } = collect(
    [block(1, "x".repeat(5000)), block(2), block(3), block(3)],
    { recordSize: 2000, groups: 2 },
  );
  assert.equal(records[0].error?.message.length, 300);
  assert.equal(groups.length, 2);
  assert.match(notes.join("\n"), /^Cut 1 large record.*\n.*lacks 2 occurrences/);
});

test("several logs are merged by time", () => {
  const { records } = collect([3, 1, 2].map((second) => ({ time: 1e15 + second * 1e6 })));
  assert.deepEqual(records.map(({ message }) => message), ["1", "2", "0"]);
});

test("a damaged block does not displace the whole one before it", () => {
  const { records, groups, notes } = collect([block(1), { ...block(1), error: {} as never }]);
  assert.equal(records[groups[0].latest].error?.message, "bad");
  assert.match(notes[0], /^Skipped 1 line/);
});
