// @ts-nocheck: tests are untyped
import assert from "node:assert/strict";
import { test } from "node:test";
import { rewrite } from "../../src/locals/rewrite/rewrite.ts";
import { onTerminal, shell } from "../pdb/live_process.ts";
import { project, RUNTIME } from "../support/programs.ts";
import { blockNames, FILE, runner, runTests } from "./test_runners.ts";

const HEAD = `import assert from "node:assert";
import { ${RUNTIME === "bun" ? "expect, " : ""}beforeEach, describe, it, test } from "${
  RUNTIME === "bun" ? "bun" : "node"
}:test";

function charge(cents) {
  const fee = cents + 30;
  throw new RangeError("declined");
}
`;

const COMMON = `${HEAD}
function byReference() {
  charge(3);
}
test("sync", function () {
  const basket = 11;
  charge(1);
});
describe("cart", () => {
  it("async", async () => {
    await null;
    charge(2);
  });
});
test("named", byReference);
test("one line", () => { assert(1 > 2); });
for (const round of [1, 2, 3, 4, 5, 6, 7, 8]) {
  test("round " + round, () => Promise.resolve(4).then(charge));
}
test("expects a throw", () => {
  assert.throws(() => charge(5));
});
`;
const ROUNDS = [1, 2, 3, 4, 5, 6, 7, 8].map((round) => `round ${round}`);

const OWN = {
  deno: [
    `${HEAD}
const strict = { sanitizeOps: true, sanitizeResources: true };
Deno.test("steps", strict, async (t) => {
  await t.step("outer", async (t) => {
    await t.step({ name: "inner", fn: () => charge(1) });
  });
  await t.step("fine", () => {});
});
Deno.test({ name: "object", fn() { charge(2); } });
Deno.test(function byName() { charge(3); });
Deno.test({ name: "options" }, () => charge(4));
Deno.test("clean", strict, () => new Promise((done) => setTimeout(done)));
`,
    ["steps > outer > inner", "object", "byName", "options"],
  ],
  bun: [
    `${HEAD}
test.each([[1, charge]])("row %i", (n, fn) => { expect(fn).toBe(charge); fn(n); });
test.each([{ n: 7 }])("has $n", ({ n }, done) => { done(new Error("no " + n)); });
test("done", (done) => { setTimeout(() => done(new Error("late"))); });
test("throws with done", (done) => { charge(1); });
test.failing("known", () => charge(1));
test.failing("known with done", (done) => charge(1));
test.todo("later", () => charge(1));
test.todoIf(true)("later if", () => charge(1));
test.todoIf(false)("now", () => charge(1));
let tries = 0;
test("flaky", () => { if (++tries < 3) charge(1); }, { retry: 2 });
test("hopeless", () => charge(1), { retry: 2 });
describe("hooked", () => {
  beforeEach(async () => charge(1));
  it("never", () => {});
});
`,
    ["row 1", "has 7", "done", "throws with done", "now", "hopeless", "hooked @beforeEach"],
  ],
  node: [
    `${HEAD}
test("outer", async (t) => {
  await t.test("inner", () => charge(1));
});
test("done", (t, done) => { setTimeout(() => done(new Error("late"))); });
test("later", { todo: true }, () => charge(1));
test.todo("later too", () => charge(1));
test("marked", (t) => { t.todo(); charge(1); });
describe("hooked", () => {
  beforeEach(async () => charge(1));
  it("never", () => {});
});
`,
    ["outer > inner", "done", "hooked > never @beforeEach"],
  ],
}[RUNTIME];

test("each failing test has one block, beside the report and in the log", () => {
  const { code, shown, log } = runTests(COMMON);
  const names = ["sync", "cart > async", "named", "one line", ...ROUNDS];
  assert.deepEqual(blockNames(log), names);
  assert.deepEqual(blockNames(shown), names);
  assert.match(shown, /local: basket \(number\) -> 11\n[^]*local: fee \(number\) -> 31\n/);
  assert.doesNotMatch(shown, /test_stand_in|test_run\.|\$xd_/);
  assert.doesNotMatch(log.split("END OF EXCEPTION")[0], /local: this/);
  assert.equal(code, 1);
});

test("the runner's own forms are followed, and excused failures print nothing", () => {
  const flags = RUNTIME === "bun" ? ["--todo"] : [];
  assert.deepEqual(blockNames(runTests(OWN[0], { flags }).log), OWN[1]);
});

test("a JUnit report has the same tests, places and results", () => {
  const flags = {
    deno: ["--junit-path=out.xml"],
    bun: ["--reporter=junit", "--reporter-outfile=out.xml"],
    node: ["--test-reporter=junit", "--test-reporter-destination=out.xml"],
  }[RUNTIME];
  for (const source of [COMMON, OWN[0]]) {
    const [ours, plain] = [true, false].map((preload) =>
      runTests(source, { preload, flags }).read("out.xml")
        .match(/<(?:testcase|failure|skipped)[^>]*>/g).map((tag) => tag.replace(/time=".*?"/, ""))
    );
    assert.deepEqual(ours, plain);
  }
});

test("a test on one line keeps its place and its assertion's message", () => {
  const source = `import assert from "node:assert";\nimport { test } from "node:test";
test("first", () => assert(1 > 2))
  test("second", () => { const n = 0; assert.ok(n); });\n`;
  const [ours, plain] = [true, false].map((preload) => runTests(source, { preload }));
  const facts = ({ shown }) => shown.match(/^ *(?:location: .*|assert.*|.* => \.\/shop.*)$/gm);
  if (RUNTIME === "node") assert.deepEqual(facts(ours), facts(plain));
  assert.deepEqual(blockNames(ours.log), ["first", "second"]);
});

test("passing tests print nothing, and see their suites' text as written", () => {
  const { code, shown, log } = runTests(`${HEAD}
function suite() {
  it("passes", (/* no callback */) => {
    assert.throws(() => charge(1));
    assert.doesNotMatch(String(suite), /[$]xd|[.]{3}/);
    assert.match(String(suite), /it\\("passes", \\(/);
  });
}
describe("quiet", suite);
`);
  assert.deepEqual([code, blockNames(shown), log], [0, [], ""], shown);
});

test("the runner's stack for a failed expectation has the same frames", () => {
  const fails = RUNTIME === "bun" ? "expect(1).toBe(2)" : "assert.equal(1, 2)";
  const [ours, plain] = [true, false].map((preload) =>
    runTests(`${HEAD}\ntest("sums", () => {\n  ${fails};\n});`, { preload }).shown
      .match(/^.*(?:shop\.test\.js:\d+|unknown:|thrown from|src\/failures).*$/gm)
  );
  assert.deepEqual(ours, plain);
});

if (RUNTIME === "node") {
  test("a crash in a callback names the test that waits for it", () => {
    const { log } = runTests(`${HEAD}\ntest("waits", (t, done) => { setTimeout(charge, 0, 1); });`);
    assert.match(log, / C 0x\w+ \[RangeError\] \| \{"test":"waits"\}/);
  });
}

test("LOG_TESTS turns the blocks off", () => {
  const { code, shown, log } = runTests(COMMON, { env: { XDBG_LOG_TESTS: "false" } });
  assert.deepEqual([code, blockNames(shown), log], [1, [], ""]);
});

test("only a runner's functions are taken for tests", () => {
  const hasTests = (source) =>
    rewrite({ source, url: "/a.js", syntax: "js", emitMap: false }).code.includes("$xd_x");
  const tests = [
    `import { test as check } from "vitest"; check.concurrent.each([1])("a", f);`,
    `import * as bdd from "jsr:@std/testing@1/bdd"; bdd.it("a", f);`,
    `const node_test_1 = require("node:test"); (0, node_test_1.it)("a", f);`,
    `const unit = Deno.test; unit("a", f);`,
    `export const steps = (t) => t.step("a", () => {});`,
    `it("a", f);`,
  ];
  const others = [
    `const f = (pattern, s) => pattern.test(s);`,
    `import { after } from "next/server"; after(() => {});`,
    `function test(name, fn) {} test("a", () => {});`,
    `import { mock } from "node:test"; mock.fn(() => {});`,
    `const f = (wizard) => wizard.step("a", () => {});`,
    `Deno.serve(() => {});`,
  ];
  assert.deepEqual([...tests, ...others].filter(hasTests), tests);
});

test("XDBG_PDB=1 opens a prompt that outlasts the test's timeout", async () => {
  const timed = RUNTIME === "bun" ? "body, 200" : "{ timeout: 200 }, body";
  const source =
    `${HEAD}\nconst body = async () => charge(12);\ntest("pays", ${timed});\ntest("next", () => {});`;
  const live = onTerminal(shell(runner(true)), project({ [FILE]: source }), { XDBG_PDB: "1" });
  await live.answer("for (const end = Date.now() + 400; Date.now() < end;);\r");
  await live.answer("p fee * 100\r");
  await live.expect(/\n4200\n/);
  await live.answer("c\r");
  await live.ended();
  assert.match(live.text, /4200[^]*declined[^]*status 1, terminal restored\n$/);
  assert.doesNotMatch(live.text, /timed out/);
});
