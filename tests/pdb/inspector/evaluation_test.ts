import assert from "node:assert/strict";
import { test } from "node:test";
import { RUNTIME } from "../../support/programs.ts";
import { debugging, generousLimits, stage } from "./debuggee.ts";

const SOURCE = `function price(n: number) {
  return n;
}
const tax = (n: number) => n;
function inner(eggs: number) {
  const password = "hunter2hunter2";
  for (const round of [1]) {
    let ham = round;
    console.log("here", password.length + "");
    console.log([eggs, ham].join());
  }
  return eggs;
}
function outer() {
  let spam = 2;
  const got = inner(1);
  console.log([spam, got, price(1), tax(1)].join());
}
let eggs = 0;
let unshared = 7;
outer();
console.log([eggs, unshared].join());
`;

type Use = Parameters<typeof debugging>[2];

const limits = generousLimits();
const staged = stage({ limits });

function atLine9(use: Use, options = {}) {
  return debugging(SOURCE, options, async (program, first) => {
    await program.break(9);
    assert.equal(await program.go("continue"), "breakpoint 9 inner");
    await use(program, first);
  });
}

for (const preload of [false, true]) {
  test(`assignments last in every frame${preload ? ", with the preload" : ""}`, () =>
    atLine9(async (program) => {
      assert.equal(await program.locals(), "eggs=1 password=[REDACTED] round=1 ham=1");
      await program.p("eggs = 456");
      await program.p("ham++");
      await program.p("unshared += 1");
      await program.p("spam = 3", 1);
      await program.p("eggs = 9", 0);
      await program.p("function price(n) { return n + 10 }");
      assert.equal(await program.locals(1), "spam=3");
      assert.equal(await program.p("eggs"), "456");
      await program.break(12);
      assert.equal(await program.go("continue"), "breakpoint 12 inner");
      await program.p("eggs = 457");
      assert.equal(await program.go("continue"), "end 0");
      assert.equal(program.output(), "here 14\n456,2\n3,457,11,1\n9,8\n");
    }, { preload }));
}

test("a constant function is redefined where the engine allows it", () =>
  staged(SOURCE, { line: 9 }, async (program) => {
    const change = program.p("tax = (n) => n * 5");
    if (RUNTIME === "bun") return await assert.rejects(change, /tax is a constant/);
    await change;
    await program.break(22);
    await program.go("continue");
    await program.prints(/^2,1,1,\d+\n/m);
    assert.match(program.output(), /^2,1,1,5$/m);
  }));

test("the prompt's variables persist, and an error changes nothing", () =>
  staged(SOURCE, { line: 9 }, async (program) => {
    await program.p("let count = eggs; function bump() { return ++count }");
    await program.go("next");
    assert.equal(await program.p("bump(); count", 0), "2");
    await assert.rejects(program.p("const bad = nope"), /^Error: ReferenceError: .*nope/);
    await assert.rejects(program.p("bad"), /ReferenceError/);
    await assert.rejects(program.p("1 +"), /SyntaxError/);
  }));

test("await gives a settled value, or says why it cannot", () =>
  staged(SOURCE, { line: 9 }, async (program) => {
    assert.equal(await program.p("await Promise.resolve(4) + await (async () => eggs)()"), "5");
    await assert.rejects(program.p("await Promise.reject(new TypeError('no'))"), /TypeError: no/);
    await assert.rejects(program.p("await new Promise(() => {})"), /promise is pending/);
    await assert.rejects(program.p("for await (const x of []);"), /for await cannot run/);
  }));

test("an endless loop at the prompt is stopped, and the program is unharmed", () =>
  staged(SOURCE, { line: 9 }, async (program) => {
    limits.loop = 10;
    await assert.rejects(program.p("while (true);"), /ran for too long/);
    assert.equal(await program.go("next"), "step 10 inner");
  }));

test("an endless call at the prompt gives the prompt back", () =>
  atLine9(async (program) => {
    await assert.rejects(program.p("eval('for (;;);')"), /ran for too long|still running/);
    if (RUNTIME === "bun") await assert.rejects(program.go("next"), /still running/);
    else assert.equal(await program.go("next"), "step 10 inner");
  }, { limits: { ...generousLimits(), [RUNTIME === "bun" ? "answer" : "call"]: 10 } }));
