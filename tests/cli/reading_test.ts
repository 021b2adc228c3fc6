// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { once } from "node:events";
import {
  appendFileSync,
  copyFileSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { RollingFile } from "../../src/files/rolling_file.ts";
import { RotatingFile } from "../../src/files/rotating_file.ts";
import { Follower } from "../../src/reader/follower.ts";
import { defaultFileSystem } from "../../src/runtime/default_file_system.ts";
import { ROOT, start, tempDir } from "../support/programs.ts";
import { sharedXdbg, XDBG, xdbg } from "../support/xdbg.ts";

const shared = sharedXdbg();
const [TEXT, JSONL] = ["v1.log", "v1.jsonl"].map((name) =>
  join(ROOT, "tests/reader/fixtures", name)
);
const ID = readFileSync(TEXT, "utf8").match(/EXCEPTION \(E (0x\w+)/)[1];
const line = (n, name = "app") => `2026-12-19T13:42:10.356113+00:00 L 0x00000001 [${name}] ${n}\n`;
const numbers = (text) => (text.match(/\d+$/gm) ?? []).map(Number);
const upTo = (count) => Array.from({ length: count }, (_, n) => n);

test("errors counts each ID, folded repeats too, most frequent first", async () => {
  const rows = JSON.parse((await shared(["errors", "--json", TEXT, JSONL])).stdout);
  assert.deepEqual(rows.map(({ count, type }) => `${count} ${type}`).sort(), [
    "2 AggregateError",
    "2 Error",
    "76 RangeError",
  ]);
  assert.deepEqual([rows[0].id, rows[0].place, rows[0].message], [
    ID,
    "src/main.ts:10",
    "Division by zero",
  ]);
  assert.ok(rows[0].first < rows[0].last);
  const { stdout } = await shared(["errors", TEXT]);
  assert.match(
    stdout,
    /^ID +COUNT +FIRST SEEN.*\n0x\w{8} +38 +2026-.* src\/main.ts:10 +RangeError: Division/,
  );
});

test("show prints the block that a prefix names, after the records before it", async () => {
  const { stdout } = await shared(["show", ID.slice(2, 6).toUpperCase(), "-B", "1", TEXT]);
  const block = readFileSync(TEXT, "utf8").match(/^.*\n-- START[^]*?^-- END.*\n/m)[0];
  assert.equal(stdout, block);
  const shown = JSON.parse((await shared(["show", "--json", ID, JSONL])).stdout);
  assert.deepEqual([shown.id, shown.count, shown.pid, shown.before.length], [ID, 38, 4242, 5]);
  assert.ok(
    (await shared(["show", "--color=always", ID, JSONL])).stdout.includes("\x1b[1;31m-- START"),
  );
});

test("tail prints the last records, or those that pass its filters", async () => {
  const classes = async (...args) =>
    (await shared(["tail", "--json", ...args, JSONL])).stdout.split("\n").filter(Boolean)
      .map((text) => JSON.parse(text).class).join("");
  assert.equal((await shared(["tail", "-n", "all", TEXT])).stdout, readFileSync(TEXT, "utf8"));
  assert.equal(await classes("-n", "3"), "LCE");
  assert.equal(await classes("--level", "warning", "--name", "app"), "LE");
  assert.equal(await classes("--grep", "ENOSPC", "--since", "2026-12-01"), "C");
  assert.equal(await classes("--until", "2026-12-01T10:00"), "");
});

test("- reads stdin, gzipped or not, with no permission to read a file", async () => {
  const expected = (await shared(["errors", TEXT])).stdout;
  for (const input of [readFileSync(TEXT), gzipSync(readFileSync(TEXT))]) {
    assert.equal(xdbg(["errors", "-"], { input, permissions: [] }).stdout, expected);
  }
});

test("errors and show skip a damaged block, and keep to the whole one before it", async () => {
  const path = join(tempDir(), "a.log");
  const block = readFileSync(JSONL, "utf8").match(/^.*"class":"E".*"frames".*\n/m)[0];
  writeFileSync(path, block + block.replace('"frames":[', '"frames":[[') + line(0));
  for (const args of [["errors"], ["show", JSON.parse(block).id]]) {
    const { stdout, stderr } = await shared([...args, "--json", path]);
    assert.equal([JSON.parse(stdout)].flat()[0].count, 1);
    assert.match(stderr, /skipped 1 line/);
  }
});

test("a mistake gets one line and the right exit code", async () => {
  const folder = tempDir();
  writeFileSync(join(folder, "notes.txt"), "no log\n");
  copyFileSync(TEXT, join(folder, "cut.log"));
  appendFileSync(join(folder, "cut.log"), "foreign\n");
  for (
    const [args, code, text] of [
      [["errors"], 2, /name a log/],
      [["errors", "gone.log"], 1, /gone.log does not exist/],
      [["errors", "."], 1, /is a directory/],
      [["errors", "notes.txt"], 1, /has no record/],
      [["errors", "cut.log"], 0, /skipped 1 line/],
      [["show", "cut.log"], 2, /name an error ID first/],
      [["show", "0xffffffff", "cut.log"], 1, /no error has/],
      [["tail", "--since", "soon 5", "cut.log"], 2, /--since must be/],
      [["tail", "-f", "notes.txt"], 1, /has no record/],
    ]
  ) {
    const result = await shared(args, { cwd: folder });
    assert.match(result.stderr, text);
    assert.deepEqual([result.code, /^ +at /m.test(result.stderr)], [code, false], args.join(" "));
  }
});

const files = defaultFileSystem();
for (
  const [kind, open] of Object.entries({
    rolls: (path) => new RollingFile(files, path, 40),
    rotations: (path) => new RotatingFile(files, path, 300, 9),
  })
) {
  test(`following through ${kind} gives each record once`, () => {
    const path = join(tempDir(), "a.log");
    const [file, seen] = [open(path), []];
    const follower = new Follower(path, (text) => seen.push(text));
    for (const n of upTo(600)) {
      file.append(line(n), 1);
      if (n % 19 === 0) follower.poll();
    }
    follower.poll();
    for (const one of [file, follower]) one.close();
    assert.deepEqual(numbers(seen.join("")), upTo(600));
  });
}

test("following reads every backup that is newer than a file that has aged out", () => {
  const [path, seen] = [join(tempDir(), "a.log"), []];
  const file = new RotatingFile(files, path, 10, 3);
  const follower = new Follower(path, (text) => seen.push(text));
  for (const batch of [[0, 1], [2, 3, 4, 5]]) {
    for (const n of batch) file.append(line(n), 1);
    follower.poll();
  }
  for (const one of [file, follower]) one.close();
  assert.deepEqual(numbers(seen.join("")), [1, 2, 3, 4, 5]);
});

test("following takes what is new from a copy made before truncation, and no old backup", () => {
  const [path, seen] = [join(tempDir(), "a.log"), []];
  const follower = new Follower(path, (text) => seen.push(text));
  writeFileSync(`${path}.2`, line(99));
  writeFileSync(path, line(0));
  follower.poll();
  appendFileSync(path, line(1));
  copyFileSync(path, `${path}.1`);
  writeFileSync(path, line(2));
  follower.poll();
  follower.close();
  assert.deepEqual(numbers(seen.join("")), upTo(3));
});

test("following survives truncation, moving, deletion and half a record", () => {
  const [path, seen] = [join(tempDir(), "a.log"), []];
  const follower = new Follower(path, (text) => seen.push(text));
  for (
    const step of [
      () => {},
      () => writeFileSync(path, line(0)),
      () => writeFileSync(path, line(1) + line(2)),
      () => [appendFileSync(path, line(3)), renameSync(path, `${path}.old`)],
      () => writeFileSync(path, line(4).slice(0, -2)),
      () => appendFileSync(path, "4\n"),
      () => [rmSync(path), writeFileSync(path, line(5))],
    ]
  ) [step(), follower.poll()];
  follower.close();
  assert.deepEqual(numbers(seen.join("")), upTo(6));
});

test("tail -f filters what comes, and ends quietly when its reader goes", async () => {
  const path = join(tempDir(), "a.log");
  writeFileSync(path, line(0) + line(1));
  const child = start(XDBG, { args: ["tail", "-f", "-n", "1", "--name", "app", path] });
  const exit = once(child, "exit");
  let [out, errors] = ["", ""];
  child.stdout.on("data", (data) => out += data);
  child.stderr.on("data", (data) => errors += data);
  await once(child.stdout, "data");
  appendFileSync(path, line(2, "other") + line(3));
  while (!out.endsWith("3\n")) await once(child.stdout, "data");
  child.stdout.destroy();
  for (let n = 4; child.exitCode === null; await sleep(20)) appendFileSync(path, line(n++));
  assert.deepEqual([numbers(out), errors, await exit], [[1, 3], "", [0, null]]);
});
