import assert from "node:assert/strict";
import { test } from "node:test";
import { RUNTIME } from "../../support/programs.ts";
import { debugging } from "./debuggee.ts";

const LAZY = `// A comment.
type Unused = number;
const { late } = await import("./late.ts");
late(process.argv.at(-1));
debugger;
console.log("done");
`;
const files = {
  "late.ts": `export function late(arg: unknown) {
  return String(arg);
}
interface Unused { a: 1 }

export const loaded = Date.now();
`,
};

test("a breakpoint waits for its file to load, and lasts through a restart", () =>
  debugging(LAZY, { files }, async (program) => {
    const top = await program.break(6, "late.ts");
    assert.equal((await program.break(1, "late.ts")).line, 2);
    assert.equal(await program.go("continue"), "breakpoint late.ts:6 <module>");
    assert.deepEqual(program.stop().breakpoints, [top.handle]);
    await program.target.removeBreakpoint(top.handle);
    assert.equal(program.seen(await program.target.restart(["again"])), "entry 3 <module>");
    assert.equal(await program.go("continue"), "breakpoint late.ts:2 late");
    assert.equal(await program.p("arg"), '"again"');
    assert.equal(await program.go("continue"), "step 5 <module>");
    assert.equal(await program.go("continue"), "end 0");
  }));

test("a line with no code takes no breakpoint, and a program that dies is reported", () =>
  debugging(LAZY, { files }, async (program) => {
    await assert.rejects(program.break(1), /Blank or comment/);
    await assert.rejects(program.break(2), /Line 2 has no code/);
    await assert.rejects(program.break(4, "late.ts"), /Line 4 has no code/);
    await assert.rejects(program.break(99), /End of file/);
    await assert.rejects(program.break(1, "missing.ts"), /Cannot read .*missing\.ts/);

    await assert.rejects(program.p("process.kill(process.pid, 'SIGKILL')"), /program has ended/);
    await assert.rejects(program.locals(), /program has ended/);
    assert.equal(await program.go("next"), "end SIGKILL");
  }));

const FAILING = `function fail(n: number) {
  const half = n / 2;
  throw new RangeError("bad " + n);
}
async function later(n: number) {
  await null;
  fail(n);
}
try { fail(2); } catch { /* Handled. */ }
const early = (async () => fail(4))();
await early.catch(() => {});
`;
const ENDINGS = {
  "at the top level": "fail(10);",
  "in a timer": "setTimeout(() => { fail(10); });",
  "as a rejection": "later(10);",
  "through await": "await later(10);",
};

for (const [where, ending] of Object.entries(ENDINGS)) {
  test(`only an uncaught error stops, at its throw: ${where}`, () =>
    debugging(FAILING + ending, { preload: where === "through await" }, async (program) => {
      assert.equal(await program.go("continue"), "exception 3 fail -> RangeError: bad 10");
      assert.equal(await program.locals(), "n=10 half=5");
      assert.equal(await program.p("half + n"), "15");
      assert.equal(await program.go("continue"), "end 1");
    }));
}

test("a rejection that nothing threw stops where the error was made", () =>
  debugging(`const a = 1;\nPromise.reject(new Error("x" + a));\n`, {}, async (program) => {
    assert.equal(await program.go("continue"), "exception 2 <module> -> Error: x1");
  }));

// Bun hears nothing from its debugger while code runs.
const TURN = RUNTIME === "bun" ? "await Bun.sleep(1)" : "Math.random()";

// None of the program's own code is running while it says "idle".
test("an interrupt stops a busy program, and a waiting one", () =>
  debugging(
    `let spin = true, turns = 0;
while (spin) { if (turns++ === 0) console.log("busy"); ${TURN}; }
setTimeout(console.log, 0, "idle"); setTimeout(() => {}, 600_000);\n`,
    {},
    async (program) => {
      const interrupted = async (state: RegExp) => {
        const stop = program.go("continue");
        await program.prints(state);
        program.target.interrupt();
        return await stop;
      };
      assert.equal(await interrupted(/busy/), "pause 2 <module>");
      await program.p("spin = false");
      assert.equal(await interrupted(/idle/), "pause 1 <idle>");
      assert.equal(await program.p("1 + 1"), "2");
    },
  ));

const HANDLED =
  `process.on("uncaughtException", () => {});\nsetTimeout(() => { throw new Error("x"); });`;

test("a main file of imports alone stops, and an error that a global handler takes does not", () =>
  debugging(`import "./late.ts";\n`, { files: { "late.ts": HANDLED } }, async (program, first) => {
    assert.equal(first, "entry 1 <module>");
    assert.equal(await program.go("continue"), "end 0");
  }));

// Bun shows nothing of frames that were running before its inspector opened.
const late = RUNTIME !== "bun";
const OPENING = `import inspector from "node:inspector";
import { installAgent, pauseInCaller, stepInto } from "@x/debug/src/pdb/inspector/agent.ts";
type Unused = 1;
function open() {
  if (inspector.url()) return;
  installAgent();
  inspector.open(0, "127.0.0.1");
  console.log("inspector " + inspector.url());
  inspector.waitForDebugger();
}
function inner() {
  return 5;
}
function work(eggs: number) {
  open();
  pauseInCaller();
  console.log(String(eggs));
  stepInto(inner);
}
work(1);
`;

test("a program can call on the debugger, and goes on when it leaves", () =>
  debugging(OPENING, { late }, async (program, first) => {
    assert.equal(late ? first : await program.go("continue"), "step 17 work");
    await program.p("eggs = 456");
    assert.equal(await program.go("continue"), "call 11 inner");
    if (late) await program.target.close();
    else await program.go("continue");
    assert.equal(await program.ended(), 0);
    assert.equal(program.output(), "456\n");
  }));

test("a debugger statement on the first line stops once, and a program that exits gives its code", () =>
  debugging(`debugger;\nprocess.exit(3);\n`, {}, async (program, first) => {
    assert.equal(first, "entry 1 <module>");
    assert.equal(await program.go("continue"), "end 3");
  }));
