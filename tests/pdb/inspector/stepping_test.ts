import assert from "node:assert/strict";
import { test } from "node:test";
import { debugging, stage } from "./debuggee.ts";

const CALLS = `import { twice } from "./dep.ts";
interface Unused { a: 1 }

function add(a: number) {
  const total = a + 1;
  return total;
}
async function slow(n: number) {
  await pause;
  const got = add(n);
  return got * 2;
}
const pause = new Promise((done) => setTimeout(done, 5));
let total = add(1);
total = await slow(total);
total = twice(total);
console.log(String(total));
`;
const files = { "dep.ts": "type A = 1;\n\nexport const twice = (n: number) =>\n  n * 2;\n" };

const LOOP = `function sum(n: number) {
  let total = 0;
  for (let i = 0; i < n; i++) {
    total += i;
  }
  const half = total / 2;
  return half;
}
function outer() {
  const got = sum(100_000);
  return got + 1;
}
const result = outer();
console.log(String(result));
`;

const [plain, preloaded] = [stage(), stage({ preload: true })];

for (const preload of [false, true]) {
  const staged = preload ? preloaded : plain;
  const how = preload ? "with the preload" : "without the preload";

  test(`step goes by line through calls, returns and await, ${how}`, () =>
    debugging(CALLS, { files, preload }, async (program, first) => {
      assert.equal(first, "entry 13 <module>");
      assert.equal(await program.go("next"), "step 14 <module>");
      assert.deepEqual(await program.walk("step", 21), [
        "call 4 add",
        "step 5 add",
        "step 6 add",
        "return 6 add -> 2",
        "step 15 <module>",
        "call 8 slow",
        "step 9 slow",
        "step 10 slow",
        "call 4 add",
        "step 5 add",
        "step 6 add",
        "return 6 add -> 3",
        "step 11 slow",
        "return 11 slow -> 6",
        "step 16 <module>",
        "call dep.ts:3 twice",
        "step dep.ts:4 twice",
        "return dep.ts:4 twice -> 12",
        "step 17 <module>",
        "return 17 <module> -> undefined",
        "end 0",
      ]);
      assert.equal(program.output(), "12\n");
    }));

  test(`until and return run a long loop at full speed, ${how}`, () =>
    staged(LOOP, { line: 4 }, async (program, first) => {
      assert.equal(first, "breakpoint 4 sum");
      assert.equal(await program.go({ kind: "until", line: 5 }), "step 6 sum");
      assert.equal(await program.go("return", 1), "return 11 outer -> 2499975001");
      assert.equal(await program.go("next"), "step 14 <module>");
    }));

  test(`next follows a throw to the line that catches it, ${how}`, () =>
    staged(
      `function fail(n: number) {
  throw new Error("no " + n);
}
function guard() {
  try {
    fail(1);
    console.log("unreached");
  } catch (error) {
    console.log("caught");
  }
}
guard();
`,
      { line: 2 },
      async (program) => {
        assert.equal(await program.go("next"), "throw 2 fail -> Error: no 1");
        const stops = await program.walk("next", 2);
        assert.ok(stops.includes("step 9 guard"), stops.join());
        assert.ok(stops.every((stop) => / (8|9|11) guard/.test(stop)), stops.join());
      },
    ));
}

test("next in an outer frame stops on that frame's next line", () =>
  plain(LOOP, { line: 2 }, async (program) => {
    assert.deepEqual(program.stop().frames.map(({ line }) => line), [13, 10, 2]);
    assert.equal(await program.go("next", 1), "step 11 outer");
  }));

test("next stays with its own run of an async function", () =>
  plain(
    `async function work(id: number, wait: (done: () => void) => void) {
  await new Promise<void>(wait);
  console.log(id);
}
let release: () => void;
await Promise.all([work(1, (done) => release = done), work(2, (done) => setTimeout(done)).then(() => release())]);
`,
    { line: 2 },
    async (program) => {
      assert.equal(await program.go("next"), "step 3 work");
      assert.equal(await program.p("id"), "1");
    },
  ));

test("a passed-over breakpoint leaves the motion as it was", () =>
  plain(CALLS, { line: 13, files }, async (program) => {
    await program.break(5);
    await program.go("next");
    for (const line of [15, 16]) {
      assert.equal(await program.go("next"), "breakpoint 5 add");
      assert.equal(program.seen(await program.target.skipBreakpoint()), `step ${line} <module>`);
    }
  }));

test("step skips a dependency, and enters the callback that it calls", () =>
  plain(
    `import { call } from "./node_modules/dep/index.js";
function back() {
  return 7;
}
call(back);
console.log("done");
`,
    {
      line: 5,
      files: {
        "node_modules/dep/package.json": '{"type":"module"}',
        "node_modules/dep/index.js":
          "export function call(f) {\n  for (let i = 0; i < 1e5; i++);\n  f();\n  return 1;\n}",
      },
    },
    async (program) => {
      assert.deepEqual(await program.walk("step", 4), [
        "call 2 back",
        "step 3 back",
        "return 3 back -> 7",
        "step 6 <module>",
      ]);
    },
  ));

for (const preload of [false, true]) {
  test(`decorators move no line and add no name${preload ? ", with the preload" : ""}`, () =>
    debugging(
      `import { logged } from "@x/debug";
class Shop {
  @logged("DEBUG")
  price(count: number) {
    const each = 3;
    return each * count;
  }
}
const shop = new Shop();
const cost = shop.price(2);
console.log(cost);
`,
      { preload },
      async (program, first) => {
        assert.match(first, /^entry [2349] <module>$/);
        await program.break(10);
        assert.equal(await program.go("continue"), "breakpoint 10 <module>");
        assert.match(await program.locals(), /^Shop=[^=]* shop=[^=]*$/);
        assert.deepEqual(await program.walk("step", 3), [
          "call 4 price",
          "step 5 price",
          "step 6 price",
        ]);
        assert.match(await program.locals(), /^this=.* count=2 each=3$/);
        assert.deepEqual(await program.walk("next", 2), [
          "return 6 price -> 6",
          "step 11 <module>",
        ]);
      },
    ));
}

test("a CommonJS file is stepped like any other", () =>
  debugging(
    `function add(a) {\n  return a + 1;\n}\nconst n = add(1);\nmodule.exports = n;\n`,
    { main: "main.cjs" },
    async (program, first) => {
      assert.equal(first, "entry 4 <module>");
      assert.equal(await program.go("next"), "step 5 <module>");
      assert.equal(await program.p("n"), "2");
    },
  ));

test("return passes an await, and next goes on in the function that awaited", () =>
  plain(
    `async function inner() {
  await null;
  const value = 4;
  return value;
}
async function outer() {
  const got = await inner();
  console.log(got);
}
outer();
`,
    { line: 2 },
    async (program) => {
      assert.equal(await program.go("return"), "return 4 inner -> 4");
      assert.equal(await program.go("next"), "step 8 outer");
    },
  ));

test("step goes from the end of the module into a timer", () =>
  debugging(`function tick() {\n  console.log(1);\n}\nsetTimeout(tick);\n`, {}, async (program) => {
    assert.match(await program.go("next"), /^return 4 <module>/);
    assert.deepEqual(await program.walk("step", 2), ["call 1 tick", "step 2 tick"]);
  }));
