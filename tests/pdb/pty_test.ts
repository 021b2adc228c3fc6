import assert from "node:assert/strict";
import process from "node:process";
import { test } from "node:test";
import { project } from "../support/programs.ts";
import { BREATH, type LiveProcess, onTerminal, shell, xdbg } from "./live_process.ts";

const APP = `import process from "node:process";
const basket = { eggs: 123 };
console.log("debugger", process.ppid, "tty", process.stdout.isTTY, process.stderr.isTTY);
while (basket.eggs > 0) basket.eggs++, ${BREATH};
console.log("left", basket.eggs);
`;
const [UP, LEFT, HOME, CTRL_C, CTRL_D] = ["\x1b[A", "\x1b[D", "\x01", "\x03", "\x04"];

function start(flags: string[] = [], env = {}, source = APP) {
  return onTerminal(shell(xdbg("pdb", ...flags, "app.ts")), project({ "app.ts": source }), env);
}

/** Each key waits for its own echo, as readline takes keys that come together for a paste. */
async function press(live: LiveProcess, ...keys: [key: string, echo?: string][]) {
  for (const [key, echo = key] of keys) {
    const before = live.raw.length;
    live.type(key);
    const describe = () => JSON.stringify({ echo, in: live.raw });
    await live.news.until(() => live.raw.includes(echo, before), describe);
  }
}

async function assertRestored(live: LiveProcess, status: number) {
  await live.ended();
  assert.match(live.text, new RegExp(`status ${status}, terminal restored\n$`));
}

const hasColour = (live: LiveProcess) => /\[[\d;]+m/.test(live.raw);

test("the prompt has colour, line editing, history and completion", async () => {
  const live = start(["-c", "n"], { NO_COLOR: "" });
  await live.expect(/\(Pdb\) /);
  await press(live, ["1 + 3"], [LEFT, "[1D"], ["2", "1 + 23"], [HOME, "[5D"]);
  await press(live, ["p", "p1 + 23"], [" ", "p 1 + 23"], ["\r"]);
  await live.expect(/\n24\n/);
  await live.expect(/\(Pdb\) /);
  await press(live, [UP, "p 1 + 23"], ["0"], ["\r"]);
  await live.expect(/\n231\n/);
  await live.expect(/\(Pdb\) /);
  await press(live, ["p bask"], ["\t", "et"]);
  await live.expect(/basket/);
  await press(live, [".eg"], ["\t", "gs"]);
  await live.expect(/eggs/);
  live.type("\r");
  await live.expect(/\n123\n/);
  await live.answer(CTRL_D);
  await assertRestored(live, 0);
  assert.ok(hasColour(live));
});

test("Ctrl-C clears a prompt, and pauses a running program each time", async () => {
  const live = start();
  await live.answer(`nonsense${CTRL_C}`);
  await live.expect(/--KeyboardInterrupt--/);
  await live.answer("c\r");
  await live.expect(/tty true true\n/);
  live.type(CTRL_C);
  await live.expect(/app.ts\(4\)<module>/);
  await live.answer("basket.eggs = -1e9\r");
  await live.answer("c\r");
  await live.expect(/left -\d+\n/);
  await live.answer("c\r");
  await live.expect(/tty true true\n/);
  live.type(CTRL_C);
  await live.answer("q\r");
  await assertRestored(live, 0);
});

test("a second Ctrl-C ends a program that cannot be paused", async () => {
  const live = start(
    [],
    {},
    `import { execSync } from "node:child_process";
execSync("echo blocked; sleep 600", { stdio: "inherit" });`,
  );
  await live.answer("c\r");
  await live.expect(/blocked\n/);
  live.type(CTRL_C);
  await live.expect(/too busy to pause. Wait, or Ctrl-C again to end it/);
  live.type(CTRL_C);
  await assertRestored(live, 130);
});

test("the script can read the terminal between prompts, and NO_COLOR is heeded", async () => {
  const live = start(
    [],
    { NO_COLOR: "1" },
    `import process from "node:process";
console.log("name?");
process.stdin.once("data", (name) => (console.log("hello", String(name).trim()), process.exit()));`,
  );
  await live.answer("c\r");
  await live.expect(/name\?\n/);
  live.type("world\r");
  await live.expect(/hello world\n/);
  await live.answer(CTRL_D);
  await assertRestored(live, 0);
  assert.ok(!hasColour(live));
});

test("the terminal is restored when a signal ends the debugger at a prompt", async () => {
  const live = start(["-c", "b 4", "-c", "c"]);
  const [, pid] = await live.expect(/debugger (\d+)/);
  await live.expect(/\(Pdb\) /);
  process.kill(Number(pid), "SIGTERM");
  await assertRestored(live, 143);
});

test("the terminal is restored after a script that left it raw", async () => {
  const live = start(
    [],
    {},
    `import process from "node:process";
process.stdin.setRawMode(true);
debugger;
console.log("raw");`,
  );
  await live.answer("c\r");
  await live.answer("q\r");
  await assertRestored(live, 0);
});
