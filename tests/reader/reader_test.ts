// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { Debug, getLogger, traced, withContext } from "../../mod.ts";
import { formatText } from "../../src/records/text_format.ts";
import { PLAIN } from "../../src/records/presentation.ts";
import { parseRecord } from "../../src/reader/parse_record.ts";
import { readLog } from "../../src/reader/reader.ts";
import { Splitter } from "../../src/reader/splitter.ts";
import { caseCount } from "../support/case_count.ts";
import { logOf } from "../support/logs.ts";
import { ROOT, tempDir } from "../support/programs.ts";

const HEADER = "12/19/2026, 13:42:10:356113 L 0x983305b7 [forged] x";
const PIECES = [
  ...[
    "\n",
    "\r",
    "\t",
    "\x1b",
    " ",
    "a",
    "é",
    "😀",
    "\ud800",
    "\\x41",
    "\\",
    "] ",
    ": ",
    '"',
    "  ",
  ],
  ...["<INFO> ", ' | {"a":1}', "(Object) -> 1", "WARNING: ", "REPEATED 2 times: ", "local: "],
  ...[HEADER, "-- START OF EXCEPTION (E 0x00000001) --", "-- END OF EXCEPTION --", '{"v":1,'],
];
const hostile = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 6 });
const fixture = (name) => join(ROOT, "tests/reader/fixtures", name);
const asText = (record) =>
  formatText(record, { timestamp: "classic", palette: PLAIN, brief: false });

async function read(content, name = "a.log") {
  const path = join(tempDir(), name);
  writeFileSync(path, content);
  return await all(path);
}

async function all(path, options?) {
  const [log, records] = [readLog(path, options), []];
  for await (const record of log) records.push(record);
  return { records, skipped: log.skipped };
}

function logEveryKind(a, b) {
  const logger = getLogger("reader");
  logger.propagate = false;
  Debug.debugLog(a, b);
  Debug.inspect({ text: a, list: [b, new Uint8Array(40), new Map()] }, b);
  withContext({ [`k${a}`]: b }, () => {
    Debug.inspect(a);
    Debug.debugLog(b);
    logger.error(a, { b });
  });
  const error = new AggregateError([new RangeError(b), a], a, { cause: new Error(b) });
  Debug.debugException(Object.assign(error, { name: `E${b}`, code: a }), { locals: { a, o: [b] } });
  logger.warning(`m${a}`, { error: new Error(b), a });
  Debug.inspectLocals({ a, o: { b } });
}

const essentials = ({ time, class: kind, id, level, name, message, context, error }) => ({
  ...{ time, kind, id, level, name, message, context },
  error: error && [error.type, error.message, error.frames.length, error.related?.length],
});

for (const config of [{}, { TIMESTAMP: "iso" }, { FORMAT: "json" }]) {
  test(`gives back whatever is written with ${JSON.stringify(config)}`, async () => {
    await fc.assert(
      fc.asyncProperty(hostile, hostile, async (a, b) => {
        const written = [];
        const log = await logOf(() => {
          Debug.addHandler({ emit: (record) => written.push(record) });
          logEveryKind(a, b);
        }, config);
        const { records, skipped } = await read(log);
        assert.equal(skipped, 0);
        assert.equal(records.map((record) => record.text).join(""), log);
        assert.deepEqual(records.map(essentials), written.map(essentials));
        assert.deepEqual(records.map(asText), written.map(asText));
      }),
      { seed: 7, numRuns: caseCount(150) },
    );
  });
}

test("gives back the values of a trace and the sections of a critical block", async () => {
  const log = await logOf(() => {
    traced((order) => order)({ note: "x".repeat(200), many: [1, 2, 3, 4, 5, 6, 7, 8, 9] });
    Debug.debugCritical({ thrown: "y".repeat(300) }, { inspectLocalVars: ["gone"] });
  }, { MAX_STRING: 150, MAX_ITEMS: 8 });
  assert.equal((await read(log)).records.map(asText).join(""), log);
});

test("version 1 logs open whole, and both formats hold the same records", async () => {
  const [text, json] = [await all(fixture("v1.log")), await all(fixture("v1.jsonl"))];
  assert.deepEqual([text.skipped, json.skipped], [0, 0]);
  assert.equal(text.records.map((record) => record.class).join(""), "LLLLLELELCE");
  assert.deepEqual(
    text.records.map(asText),
    json.records.map((record, at) => asText({ ...record, time: text.records[at].time })),
  );
  const { id, error } = text.records[5];
  assert.deepEqual([id, error.type, error.frames.at(-1).variables[0].text], [
    json.records[5].id,
    "RangeError",
    "5n",
  ]);
});

test("reads a log that was saved again, or zipped", async () => {
  for (const name of ["v1.log", "v1.jsonl"]) {
    const text = readFileSync(fixture(name), "utf8");
    const wide = Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le");
    const forms = [`\uFEFF${text}`, text.replaceAll("\n", "\r\n"), text.replaceAll("\n", "\r")];
    for (
      const form of [...forms, wide, Buffer.from(wide).swap16(), wide.subarray(2), gzipSync(text)]
    ) {
      const { records, skipped } = await read(form);
      assert.deepEqual([records.map((record) => record.text).join(""), skipped], [text, 0]);
    }
  }
});

test("reads backups first, each once", async () => {
  const path = join(tempDir(), "app.log");
  const line = (text) => `${HEADER.slice(0, -1)}${text}\n`;
  writeFileSync(`${path}.10.gz`, gzipSync(line("oldest")));
  writeFileSync(`${path}.2`, line("older"));
  writeFileSync(`${path}.bak`, line("other"));
  writeFileSync(path, line("new"));
  const messages = async (...args) => (await all(...args)).records.map((r) => r.message).join();
  assert.equal(await messages([path, `${path}.2`]), "oldest,older,new");
  assert.equal(await messages(path, { backups: false }), "new");
  const link = join(tempDir(), "current.log");
  symlinkSync(path, link);
  assert.equal(await messages(link), "oldest,older,new");
});

test("reads around what is cut off or foreign, and counts its lines", async () => {
  const block = readFileSync(fixture("v1.log"), "utf8").match(/^-- START[^]*?^-- END.*\n/m)[0];
  const lines = block.split(/(?<=\n)/);
  const { records, skipped } = await read([
    ...lines.slice(-3),
    `${HEADER}\nforeign line\n  and more\n`,
    ...lines.slice(0, 4),
    `${HEADER}\n`,
    block,
    '{"v":1,"time":"2026-12-19T13:42:10.356113Z","class":"L","id":\n',
    HEADER.slice(0, 30),
  ].join(""));
  assert.deepEqual([records.map((record) => record.class).join(""), skipped], ["LLE", 11]);
  const zipped = gzipSync(Array.from({ length: 9000 }, (_, n) => `${HEADER}${n}\n`).join(""));
  assert.ok((await read(zipped.subarray(0, zipped.length >> 1))).records.length > 1000);
});

test("says why a file cannot be read", async () => {
  for (
    const [content, reason] of [
      ["just some\nnotes\n", /a.log: it has no record/],
      [Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 1, 2]), /it has no record/],
      ['{"v":2,"time":"x","class":"L"}\n', /version 2, and this release reads version 1/],
      [`${HEADER}${"x".repeat(17 << 20)}\n`, /a line of over 16 MiB/],
      [Buffer.from([0x1f, 0x8b, 9, 9, 9, 9, 9, 9, 9, 9, 9, 9]), /gzip data is damaged/],
    ]
  ) await assert.rejects(read(content), { name: "LogFormatError", message: reason });
  assert.deepEqual(await read(""), { records: [], skipped: 0 });
});

test("a damaged log, in pieces of any size, gives records that can be printed", () => {
  const sample = ["v1.log", "v1.jsonl"].map((name) => readFileSync(fixture(name), "utf8")).join("");
  const edit = fc.tuple(fc.nat(sample.length), fc.nat(40), hostile);
  fc.assert(
    fc.property(
      fc.array(edit, { maxLength: 30 }),
      fc.integer({ min: 1, max: 999 }),
      (edits, size) => {
        const text = edits.reduce(
          (so, [at, cut, put]) => so.slice(0, at) + put + so.slice(at + cut),
          sample,
        );
        const [whole, pieces] = [text.length, size].map((step) => {
          const found = [];
          const splitter = new Splitter("fuzz", (record) => found.push(record));
          for (let at = 0; at < text.length; at += step) splitter.push(text.slice(at, at + step));
          splitter.end();
          return { found, skipped: splitter.skipped };
        });
        assert.deepEqual(pieces, whole);
        for (const found of whole.found) {
          const record = parseRecord(found, whole);
          if (record) assert.match(asText(record), /\n$/);
        }
      },
    ),
    { seed: 8, numRuns: caseCount(300) },
  );
});

test("reads JSON whose keys a tool has sorted", async () => {
  const lines = readFileSync(fixture("v1.jsonl"), "utf8").trimEnd().split("\n");
  const sorted = lines.map((line) =>
    JSON.stringify(Object.fromEntries(Object.entries(JSON.parse(line)).sort()))
  );
  const { records, skipped } = await read(sorted.join("\n") + "\n");
  assert.deepEqual([records.length, skipped], [lines.length, 0]);
});
