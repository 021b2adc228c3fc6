// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { test } from "node:test";
import { RUNTIME } from "../../support/programs.ts";
import { debugging, stage } from "./debuggee.ts";

const ORDERS = `const tax = 5;
async function fetchPrice(sku: string) {
  await new Promise((done) => setTimeout(done, 1));
  console.log(sku, tax);
  throw new RangeError("no " + sku);
}
async function checkout(cart: string[]) {
  const first = cart[0];
  await fetchPrice(first);
  console.log(first);
}
await checkout(["tea"]);
`;

const GUARDS = `function decode(text: string) {
  const size = BigInt(text);
  return size;
}
function quiet() {
  try {
    decode("?");
  } catch {
    console.log("ignored");
  }
}
async function later() {
  await null;
  throw new Error("late");
}
async function main() {
  quiet();
  try {
    decode("!");
  } catch {
    console.log("first");
  }
  try {
    await later();
  } catch {
    console.log("second");
  }
}
await main();
`;

const stack = (program) =>
  program.stop().frames.map((frame) => `${frame.function}:${frame.line}`).join(" ");

for (const preload of [false, true]) {
  const [how, staged] = [preload ? ", with the preload" : "", stage({ preload })];
  const check = (name, source, use) => test(name + how, () => debugging(source, { preload }, use));
  const checkFrom = (name, source, line, use) =>
    test(name + how, () => staged(source, { line }, use));

  check("awaiting callers are listed, and say what they cannot give", ORDERS, async (program) => {
    await program.break(4);
    await program.go("continue");
    assert.equal(stack(program), "<module>:12 checkout:9 fetchPrice:4");
    assert.equal(program.stop().frames[1].unreadable, true);
    await assert.rejects(program.p("first", 1), /first cannot be read/);
    await assert.rejects(program.p("sku", 1), /sku cannot be read/);
    assert.equal(await program.p("tax", 1), "5");
    assert.equal(await program.p("sku"), '"tea"');

    assert.match(await program.go("continue"), /^exception 5 fetchPrice/);
    assert.equal(stack(program), "<module>:12 checkout:9 fetchPrice:5");
    const isKept = preload || RUNTIME === "bun";
    assert.equal(program.stop().frames[1].unreadable, !isKept);
    assert.equal(await program.locals(1), isKept ? 'cart=["tea"] first="tea"' : "");
  });

  checkFrom("a caller that was stepped through keeps its variables", ORDERS, 9, async (program) => {
    await program.go("step");
    assert.deepEqual(await program.walk("next", 2), ["step 3 fetchPrice", "step 4 fetchPrice"]);
    assert.equal(stack(program), "<module>:12 checkout:9 fetchPrice:4");
    assert.equal(await program.p("cart.length + first", 1), '"1tea"');
  });

  for (const frame of [1, 2]) {
    checkFrom(
      `next in frame ${frame} leads to the awaiting caller's next line`,
      ORDERS.replace(/throw .*/, "console.log(1);"),
      5,
      async (program) => {
        let stop = await program.go("next", frame);
        if (frame === 2 && stop.startsWith("return")) stop = await program.go("next");
        assert.equal(stop, "step 10 checkout");
      },
    );
  }

  checkFrom(
    "next stops at the errors that reach its frame, and no others",
    GUARDS,
    17,
    async (program) => {
      const stops = [await program.go("next")];
      while (!/^throw|^end/.test(stops.at(-1))) stops.push(await program.go("next"));
      assert.equal(stops.at(-2), "step 19 main");
      assert.match(stops.at(-1), /^throw 2 decode -> SyntaxError/);
      const { frames, selected } = program.stop();
      assert.equal(frames[selected].function, "main");
      assert.equal(await program.p("$_exception.name + text"), '"SyntaxError!"');
      stops.push(await program.go("next", selected));
      while (!/^step 26|^end/.test(stops.at(-1))) stops.push(await program.go("next"));
      assert.ok(stops.includes("step 21 main"), stops.join());
      const late = stops.filter((stop) => stop.endsWith("late"));
      assert.deepEqual(late, ["throw 24 main -> Error: late"], stops.join());
    },
  );

  checkFrom(
    "step shows what a generator yields, and comes back to the yield",
    `function* ids(next: number) {
  yield next * 2;
  yield next++;
  yield next;
}
const first = 4;
for (const id of ids(first)) {
  console.log(id);
}
`,
    6,
    async (program) => {
      assert.deepEqual(await program.walk("step", 4), [
        "step 7 <module>",
        "call 1 ids",
        "step 2 ids",
        "return 2 ids -> 8",
      ]);
      assert.equal(await program.p("$_retval + 1"), "9");
      assert.deepEqual(await program.walk("step", 9), [
        "step 8 <module>",
        "step 7 <module>",
        "call 2 ids",
        "step 3 ids",
        "return 3 ids -> 4",
        "step 8 <module>",
        "step 7 <module>",
        "call 3 ids",
        "step 4 ids",
      ]);
    },
  );

  checkFrom(
    "a yield is shown after the call that gives its value",
    `function label(n: number) {
  return "#" + n;
}
function* labels(n: number) {
  yield label(n);
}
const made = labels(7);
made.next();
console.log("over");
`,
    5,
    async (program) => {
      assert.equal((await program.walk("step", 4)).at(-1), 'return 5 labels -> "#7"');
      assert.equal(await program.p("$_retval + n"), '"#77"');
      assert.equal(await program.go("step"), "step 9 <module>");
    },
  );

  check(
    "next from a throw that nothing catches leads to the post-mortem",
    `function open() {\n  throw new Error("shut");\n}\nopen();\n`,
    async (program) => {
      assert.deepEqual(await program.walk("next", 2), [
        "throw 2 open -> Error: shut",
        "exception 2 open -> Error: shut",
      ]);
    },
  );

  checkFrom(
    "a loop's header is visited when the items run out, and not after break",
    `for (const row of [[1]]) {
  for (const cell of row) {
    console.log(cell);
  }
}
for (const word of ["a", "b"]) {
  console.log(word);
  break;
}
console.log("over");
`,
    1,
    async (program) => {
      const lines = (await program.walk("next", 8)).map((stop) => stop.split(" ")[1]);
      assert.equal(lines.join(" "), "2 3 2 1 6 7 8 10");
    },
  );
}
