// @ts-nocheck: tests are untyped
import assert from "node:assert/strict";
import { test } from "node:test";
import { Redactor } from "../../src/values/redaction.ts";
import { runSource } from "../support/programs.ts";
import { realisticRecords } from "./realistic_records.ts";
import { LIMITS, show } from "./show.ts";

test("realistic records show no secret, and lose under 1 in 1,000 other values", () => {
  const [shown, lost] = [[], []];
  let [planted, kept] = [0, 0];
  for (const { record, secrets, others } of realisticRecords(1, 2400)) {
    const text = show(record);
    planted += secrets.length;
    kept += others.length;
    shown.push(...secrets.filter((secret) => text.includes(secret)).map(() => text));
    for (const other of others) {
      const times = others.filter((one) => one === other).length;
      if (text.split(other).length <= times) lost.push(`${other} in ${text}`);
    }
  }
  console.log(
    `${shown.length} of ${planted} secrets shown, ${lost.length} of ${kept} others masked`,
  );
  assert.deepEqual(shown.slice(0, 3), []);
  assert.ok(lost.length < kept / 1000, lost.slice(0, 3).join("\n"));
});

test("with masking off, neighbours mask nothing", () => {
  for (const { record } of realisticRecords(2, 120)) {
    assert.doesNotMatch(show(record, { redactor: new Redactor(false) }), /REDACTED/);
  }
});

test("usage messages and prices stay readable", () => {
  for (const text of ["the --token flag is missing", "run --password <value>", "costs $5$6"]) {
    assert.equal(LIMITS.redactor.maskText(text), text);
  }
});

test("texts built to make the command patterns backtrack are got through", () => {
  for (const unit of [" --token", " --token '", "mysql -", "curl -u ", "$6$", "['a',", "key:a "]) {
    const text = unit.repeat(100_000 / unit.length) + "\n\n; x --token abc123";
    assert.match(LIMITS.redactor.maskText(text), /REDACTED\]$/);
  }
});

test("a block masks the secrets that its statement names, and those that patterns bind", () => {
  const { stderr } = runSource(
    `import { Debug, traced } from "@x/debug";
const made = (n) => ["zq", n].join("");
function run(args, pair) {
  return args[3].a.b + pair.value + args[1];
}
try {
  run(["--host", "north", "--password", made(1)], { name: "API_KEY", value: made(2) });
} catch (error) { Debug.debugException(error); }
traced(function a([user, password], { v: token, deep: [, apiKey = ""] }, ...[n, secret]) {})(
  Object.freeze(["ada", made(3)]), { v: made(4), deep: [1, made(5)] }, 2, made(6));
try {
  traced(function b({ pin }, [code]) { throw new Error("no"); }, { args: false })(
    { pin: made(7) }, [made(8)]);
} catch {}`,
    { preload: true },
  );
  assert.doesNotMatch(stderr, /zq\d/);
  assert.match(stderr, /args\[3\] -> \[REDACTED\][^]*pair\.value -> \[REDACTED\]/);
  assert.match(stderr, /args\[1\] -> "north"/);
  assert.match(stderr, /-> a\(arg0=.*"ada"/);
});
