import assert from "node:assert/strict";
import { readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { command, project, ROOT, RUNTIME } from "../../support/programs.ts";
import { sharedXdbg } from "../../support/xdbg.ts";
import { BREATH, xdbg } from "../live_process.ts";
import { onScreen } from "./tmux.ts";

const shared = sharedXdbg();

const APP = `const rate: number = 2;
function total(order: { items: { price: number }[]; token: string }) {
  const sum = order.items[0].price * rate;
  return sum;
}
console.log("total\\x1b[2J", total({ items: [{ price: 3 }], token: atob("czNjcjN0LXZhbHVl") }));
`;
const TUI = xdbg("pdb", "--tui", "app.ts");
const CRASH = join(ROOT, "tests/pdb/saved/fixtures/version_1.crash");
const READY = /\? help/;
const COLOURED = /\[35m\S*function/;
const app = (source = APP) => project({ "app.ts": source });

test("source is coloured, and single keys break, step, unfold and walk the stack", () =>
  onScreen(TUI, app(), async ({ sees, press, restored, tmux }) => {
    await sees(/1 -> const rate: number/, READY);
    assert.match(await tmux("capture-pane", "-pe"), COLOURED);
    press("j", "j", "b", "c");
    await sees(/B {2}3 -> /, /> total app.ts:3/, /1 app.ts:3/, /▸ order/);
    press("Tab", "Enter", "Down", "Right", "Down", "Right");
    assert.doesNotMatch(await sees(/ price = 3/, /token = \[REDACTED/), /s3cr3t/);
    press("n");
    await sees(/4 -> /, /sum = 6/, / price = 3/);
    press("Tab", "Down", "C-j"); // Enter, as it arrives when typed before the screen opens.
    await sees(/> <module> app.ts:6/, /6 -> console/);
    press("Tab", "e");
    await sees(/1 app.ts:3 \(off\)/);
    press("b", "c");
    await sees(/│total 6/, /program finished/, /1 -> const/);
    press("?");
    await sees(/Step into a call/);
    press("x", "q");
    assert.match(await restored(0), /^total 6$/m);
  }));

test("the prompt edits, completes and remembers, without secrets; the screen resizes", async () => {
  const home = app();
  await onScreen(TUI, home, async ({ sees, press, restored, tmux }) => {
    await sees(READY);
    press(":", "b tot", "Tab", "Enter", "c", "Enter", "apiKey = 'abc'", "Enter");
    press("(ra", "Tab", " as number) * 1", "Left", "2", "Enter");
    await sees(/^42 /m, /\(Pdb\) \(rate as number\) \* 21/);
    press("Escape");
    await sees(READY);
    assert.doesNotMatch(await tmux("capture-pane", "-pe"), COLOURED);
    await tmux("resize-window", "-x", "140", "-y", "40");
    await sees(/^.{83}│─ Variables ─{44}\n(?:.*\n){38} \? help/);
    await tmux("resize-window", "-x", "30", "-y", "6");
    await sees(/^─\[Source: app.ts\]─{13}\n(?:.*\n){4} \? help/);
    press("q");
    await restored(0);
  }, { NO_COLOR: "1" });
  const file = join(home, ".xdbg_history");
  assert.equal(readFileSync(file, "utf8"), "b total\nc\n(rate as number) * 21\n");
  assert.equal(statSync(file).mode & 0o777, 0o600);
  await onScreen(xdbg("postmortem", CRASH), home, async ({ sees, press }) => {
    await sees(/\(Pdb\)/);
    press("Up");
    await sees(/\(Pdb\) \(rate as number\) \* 21/);
  });
});

for (const [signal, status] of [["SIGTERM", 143], ["SIGHUP", 129]] as const) {
  test(`the output scrolls, Ctrl-C pauses, and ${signal} restores the terminal`, () => {
    const chatty = `import process from "node:process";
for (let n = 0; n < 5000; n += 100) console.log(Array.from({ length: 100 }, (_, at) => "row " + (n + at + 1)).join("\\n"));
console.log("debugger", process.ppid, "runs");
for (const cell = new Int32Array(new SharedArrayBuffer(4));; ${BREATH}) Atomics.wait(cell, 0, 0, 10);`;
    return onScreen(TUI, app(chatty), async ({ sees, press, restored }) => {
      await sees(READY);
      press("c");
      const shown = await sees(/row 5000/, /debugger \d+ runs/, /Running/);
      press("PageUp", "PageUp");
      assert.doesNotMatch(await sees(/row 4985/), /row 5000/);
      press("C-c");
      await sees(/Program interrupted/, READY);
      process.kill(Number(/debugger (\d+)/.exec(shown)![1]), signal);
      await restored(status);
    });
  });
}

test("a program that ends before its first line leaves its reason on the restored terminal", () => {
  const cwd = project({
    "app.ts": `import "./check.ts";\nconsole.log(1);`,
    "check.ts":
      `import process from "node:process";\nconsole.error("no database");\nprocess.exit(3);`,
  });
  return onScreen(TUI, cwd, async ({ restored }) => {
    const shown = await restored(3);
    assert.match(shown, /no database/);
    assert.match(shown, /exited with status 3/);
  });
});

test("any target opens, and a crash of the debugger restores the terminal", () => {
  const cwd = app(`import { CapturedTarget } from "@x/debug/src/pdb/captured_target.ts";
import { debug } from "@x/debug/src/pdb/interpreter/session.ts";
import { ScreenTerminal } from "@x/debug/src/pdb/tui/screen_terminal.ts";
const fail = () => void setTimeout(() => { throw new Error("own" + " fault"); });
const variables = new Map([["cart", { eggs: 12 }], ["fail", fail]]);
debug(new CapturedTarget([{ file: "/gone.ts", line: 1, column: 1, function: "buy", variables }], { error: new Error("no") }), new ScreenTerminal());`);
  return onScreen(command("app.ts"), cwd, async ({ sees, press, restored }) => {
    await sees(/exception: Error: no/, READY);
    press("Tab", "Enter");
    await sees(/ eggs = 12/);
    press(":", "fail()", "Enter");
    assert.match(await restored(1), /own fault/);
  });
});

test("a script that cannot be started is refused on the plain terminal", () => {
  const words = ["sh", "-c", 'bin=$(command -v "$0"); PATH=; exec "$bin" "$@"'];
  const other = RUNTIME === "bun" ? "deno" : "bun";
  words.push(...xdbg("pdb", "--tui", "--runtime", other, "app.ts"));
  return onScreen(words, app(), async ({ restored }) => {
    assert.match(await restored(1), /cannot find \w+ on the PATH/);
  });
});

test("--tui is refused without a terminal", async () => {
  const { code, stderr } = await shared(["pdb", "--tui", "app.ts"], { cwd: app() });
  assert.equal(code, 1);
  assert.match(stderr, /--tui needs a terminal/);
});

test("a saved crash opens on the full screen, without its source file", async () => {
  const cwd = app(`function weigh(parcel: { size: { grams: number } }) {
  throw new RangeError("too heavy: " + parcel.size.grams);
}
weigh({ size: { grams: 900 } });`);
  await shared(["run", "--log", "app.log", "app.ts"], { cwd });
  rmSync(join(cwd, "app.ts"));
  const [, id] = /xdbg postmortem (\w+)/.exec(readFileSync(join(cwd, "app.log"), "utf8"))!;
  return onScreen(
    xdbg("postmortem", "--tui", id, "app.log"),
    cwd,
    async ({ sees, press, restored }) => {
      await sees(/2 -> +throw new RangeError/, /> weigh app.ts:2/, READY);
      press("Tab", "Enter", "Down", "Enter");
      await sees(/ grams = 900/);
      press("q");
      await restored(0);
    },
  );
});
