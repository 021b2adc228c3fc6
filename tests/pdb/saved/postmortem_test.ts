import assert from "node:assert/strict";
import { readFileSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { mock, test } from "node:test";
import { SavedTarget } from "../../../src/pdb/saved/saved_target.ts";
import { readCrash } from "../../../src/reader/read_crash.ts";
import { ROOT, tempDir } from "../../support/programs.ts";
import { sharedXdbg } from "../../support/xdbg.ts";
import { crashShop, xdbg } from "./shop.ts";

const shared = sharedXdbg();
const FIXTURE = join(ROOT, "tests/pdb/saved/fixtures/version_1.crash");
let crashed: ReturnType<typeof crashShop> | undefined;
const shop = () => crashed ??= crashShop();
const namedCommand = () =>
  /^Saved: xdbg (.*)$/m.exec(readFileSync(join(shop().folder, "app.log"), "utf8"))![1].split(" ");

const ANSWERS: [string, RegExp][] = [
  ["rows.filter((r) => !r.price)", /^\[\{ id: 7, price: undefined \}\]\n\(.*first 20 of its 30/],
  ["rows.length", /^30$/],
  ["rows[25]", /^\*\*\* .*\[25\] was not saved/],
  ["rows[30]", /^undefined$/],
  ["first === rows[0] && byKey.get('first') === first", /^true$/],
  ["[byKey.get(1), byKey.get('1'), byKey.size]", /^\["one", undefined, 2\]$/],
  ["password", /^\*\*\* password was masked/],
  ["token === undefined", /^\*\*\* token was masked/],
  ["long.length", /^60\n\(long was cut: 10 more characters/],
  ["when.getTime() + TAX", /^2$/],
  ["bytes.toString()", /^"12 ab cd, then a second row"$/],
  ["this.#items", /^\[1, 2\]$/],
  ["this.size", /^\*\*\* .*size was not saved/],
  ["this.colour", /^undefined$/],
  [
    "[parsed.admin, Object.keys(parsed), ({}).admin]",
    /^\[undefined, \["__proto__"\], undefined\]$/,
  ],
  ["process", /^\*\*\* .*not among the saved variables/],
  ["$_exception instanceof TypeError", /^true$/],
];

for (
  const [name, file] of [["a new crash", () => shop().file], ["version 1", () => FIXTURE]] as const
) {
  test(`expressions on ${name} give true answers, or say what is missing`, async () => {
    const target = new SavedTarget(readCrash(file()));
    const { causes } = await target.start();
    target.selectException(0);
    const frame = causes![0].frames.findLastIndex((one) => /total$/.test(one.function));
    for (const [source, expected] of ANSWERS) {
      const answer = await target.evaluate(frame, source, "line").catch((e) => `*** ${e.message}`);
      assert.match(answer, expected, source);
    }
  });
}

test("an await that never ends gives the prompt back", async () => {
  const target = new SavedTarget(readCrash(FIXTURE));
  mock.timers.enable({ apis: ["setTimeout"] });
  const answer = target.evaluate(0, "await new Promise(() => {})", "line");
  mock.timers.tick(10_000);
  mock.timers.reset();
  await assert.rejects(answer, /Still waiting after 10 seconds/);
});

test("a crash is private, and holds no secret and no unrelated source", () => {
  const text = readFileSync(shop().file, "utf8");
  assert.match(text, /const password = /);
  assert.doesNotMatch(text, /hunter2|abcd1234|not in any frame/);
  assert.equal(statSync(shop().file).mode & 0o777, 0o600);
});

test("the command that a block names opens its crash without the source", () => {
  rmSync(join(shop().folder, "shop.ts"));
  const { answers, code } = xdbg(shop().folder, namedCommand(), [
    "where",
    "ll",
    "p rows[7].id",
    "p this",
    "up",
  ]);
  assert.match(answers[0], /shop\.ts\(25\)<module>[^]*> shop\.ts\(22\)main/);
  assert.match(answers[1], /17\s+function main[^]*22\s+->\s+throw new Error/);
  assert.equal(answers[2], "7");
  assert.match(answers[3], /this is not among the saved/);
  assert.match(answers[4], /-> main\(\);/);
  assert.equal(code, 0);
});

test("exceptions leads to a cause, whose frame has its arguments", () => {
  const { answers } = xdbg(shop().folder, ["postmortem", shop().file], ["exceptions 0", "args"]);
  assert.match(answers[0], /shop\.ts\(13\)/);
  assert.match(answers[1], /^rows = \[\{ id: 0[^]*^token = \[REDACTED\]$/m);
});

test("a report has the depth of the crash, and a glob may name the folder", async () => {
  const args = ["report", "-o", "-", "app.log", "app.log.crashes"];
  const { stdout } = await shared(args, { cwd: shop().folder });
  assert.match(stdout, /"name":"id","type":"number","text":"19"/);
});

test("show --markdown gives the block and the source of its functions", async () => {
  const args = ["show", "--markdown", ...namedCommand().slice(1)];
  const { stdout } = await shared(args, { cwd: shop().folder });
  assert.match(stdout, /^## `Error: no total`\n[^]*Seen once[^]*```text\n[^]*Traceback/);
  assert.match(stdout, /```ts\n[^]* 12 +let sum = 0;/);
});

for (const log of ["classic.log", "json.log"]) {
  test(`with no saved crash, the block of the first release's ${log} opens`, async () => {
    const path = join(ROOT, "tests/reader/fixtures/first_release", log);
    const id = /0x[\da-f]{8}/.exec((await shared(["errors", path])).stdout)![0];
    const { answers, stderr } = xdbg(tempDir(), ["postmortem", id, path], [
      "where",
      "p $_exception.name",
    ]);
    assert.match(stderr, /no saved crash/);
    assert.match(answers[0], /> .*shop\.mjs\(\d+\)/);
    assert.match(answers[1], /^"\w*Error"$/);
  });
}

test("a damaged, newer or oversized file is refused with the reason", async () => {
  const [good, path] = [readFileSync(FIXTURE, "utf8"), join(tempDir(), "crash.json")];
  const cases: [string, RegExp][] = [
    [good.slice(0, 900), /damaged: its JSON is cut short/],
    [good.replace('"version":1', '"version":2'), /version 2, and this xdbg reads 1/],
    [good.replace(/"line":\d+/, '"line":1e12'), /damaged: error\.frames\[\d\]\.line/],
    ["", /not a saved crash/],
  ];
  for (const [text, expected] of cases) {
    writeFileSync(path, text);
    assert.throws(() => readCrash(path), expected);
  }
  truncateSync(path, 17 * 2 ** 20);
  const { code, stderr } = await shared(["postmortem", path]);
  assert.match(stderr, /^xdbg postmortem: .* is too large/);
  assert.equal(code, 1);
});

test("no text of a file reaches the terminal as an escape", () => {
  const folder = tempDir();
  const text = readFileSync(FIXTURE, "utf8").replace(
    /shop\.ts|no total|main|price/g,
    "$&\\u001b[2J",
  );
  writeFileSync(join(folder, "crash.json"), text);
  const { stdout, stderr } = xdbg(folder, ["postmortem", "crash.json"], [
    "where",
    "list",
    "locals",
    "pp rows",
  ]);
  assert.match(stdout, /price\\x1b\[2J/);
  assert.ok(!(stdout + stderr).includes("\x1b"));
});
