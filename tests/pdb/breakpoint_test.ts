import assert from "node:assert/strict";
import process from "node:process";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { command, entryUrl, project, RUNTIME } from "../support/programs.ts";
import { BREATH, onTerminal, shell, transcript } from "./live_process.ts";

const APP = `import { readFileSync } from "node:fs";
import { breakpoint, run, setTrace } from "@x/debug/pdb";
function lay(eggs: number): void {
  breakpoint();
  console.log("eggs", eggs);
}
function half(n: number): number {
  return n / 2;
}
lay(1);
setTrace();
console.log("half", run(half, 8));
console.log("input", readFileSync(0, "utf8"));
`;

/** The command for `app.ts`, with what Bun needs. */
function prepared(runtime = RUNTIME) {
  if (runtime !== "bun") return command("app.ts", { runtime });
  const flags = ["--preload", fileURLToPath(entryUrl("@x/debug/pdb"))];
  return ["env", "XDBG_PREPARE=breakpoint", ...command("app.ts", { runtime, flags })];
}

const start = (source: string, line = shell(prepared()), env = {}) =>
  onTerminal(`echo piped | ${line}`, project({ "app.ts": source }), env);

test("breakpoint, setTrace and run stop on the terminal, and leave piped input alone", async () => {
  const live = start(APP);
  await live.expect(/app.ts\(5\)lay\(\)\n-> console.log\("eggs", eggs\);/);
  assert.match(live.text, /^> /);
  await live.answer("eggs = 456\r");
  await live.answer("c\r");
  await live.expect(/eggs 456\n> \S+app.ts\(12\)<module>\(\)/);
  await live.answer("c\r");
  await live.expect(/--Call--\n> \S+app.ts\(7\)half\(\)/);
  await live.answer("c\r");
  await live.expect(/half 4\ninput piped\n[^]*status 0, terminal restored/);
  await live.ended();
});

test("after quit the inspector closes, and a breakpoint opens a new one where it can", async () => {
  const live = start(`import { url } from "node:inspector";
import { breakpoint } from "@x/debug/pdb";
for (const turn of [1, 2]) {
  breakpoint();
  console.log("turn", turn);
}
while (url()) await new Promise((resolve) => setTimeout(resolve, 10));
console.log("closed");`);
  await live.answer("q\r");
  if (RUNTIME === "bun") await live.expect(/Bun cannot be debugged again/);
  else await live.answer("q\r");
  await live.expect(/turn 2\n[^]*closed\n[^]*status 0, terminal restored/);
  assert.equal(await live.ended(), 0);
});

test("Ctrl-C pauses the program while the debugger is attached, and ends it after quit", async () => {
  const live = start(`import { breakpoint } from "@x/debug/pdb";
breakpoint();
console.log("busy");
for (const cell = new Int32Array(new SharedArrayBuffer(4));; ${BREATH}) {
  Atomics.wait(cell, 0, 0, 10);
  console.log("tick");
}`);
  await live.answer("c\r");
  await live.expect(/tick/);
  live.type("\x03");
  await live.answer("q\r");
  await live.expect(/tick[^]*tick[^]*tick/);
  live.type("\x03");
  await live.expect(/status 130, terminal restored/);
  assert.equal(await live.ended(), 0);
});

test("with no terminal it warns once and goes on", async () => {
  const { code, text } = await transcript(prepared(), project({ "app.ts": APP }), "piped");
  assert.equal(text.match(/breakpoint\(\) did not stop: there is no terminal/g)?.length, 1);
  assert.match(text, /eggs 1\n[^]*half 4\ninput piped\n$/);
  assert.equal(code, 0);
});

test("a background job warns and goes on", async () => {
  const folder = project({ "app.ts": APP });
  const live = onTerminal(`set -m; echo piped | ${shell(prepared())} & wait $!`, folder);
  await live.ended();
  assert.match(live.text, /did not stop: the program is a background job\neggs 1\n[^]*status 0/);
});

test("in a worker it warns and goes on", async () => {
  const folder = project({
    "app.ts": `import { Worker } from "node:worker_threads";
new Worker(new URL("./worker.ts", import.meta.url));`,
    "worker.ts": 'import { breakpoint } from "@x/debug/pdb";\nbreakpoint();',
  });
  const live = onTerminal(shell(command("app.ts")), folder);
  await live.ended();
  assert.match(live.text, /did not stop: only the main thread can be debugged\nstatus 0/);
});

test("the debugger gives the terminal back when the program is killed at a prompt", async () => {
  const source = `import process from "node:process";
import { breakpoint } from "@x/debug/pdb";
console.log("pid", process.pid);
breakpoint();
console.log("never");`;
  // The shell waits for a line, so that it outlasts the debugger.
  const live = start(source, `${shell(prepared())}; read -r _`);
  const [, pid] = await live.expect(/pid (\d+)/);
  await live.expect(/\(Pdb\) /);
  process.kill(Number(pid), "SIGKILL");
  await live.expect(/The program has ended\n/);
  live.type("\r");
  await live.ended();
  assert.match(live.text, /status 0, terminal restored/);
});

test("XDBG_BREAKPOINT=0 turns it off without a word", async () => {
  const live = start(APP, undefined, { XDBG_BREAKPOINT: "0" });
  await live.ended();
  assert.equal(live.text, "eggs 1\nhalf 4\ninput piped\n\nstatus 0, terminal restored\n");
});

test("a runtime that lacks something prints a command that works when pasted", async () => {
  const folder = project({
    "my app.ts": `import process from "node:process";
import { breakpoint } from "@x/debug/pdb";
breakpoint();
console.log("got", process.argv.slice(2).join("|"));`,
  });
  const bare = `${RUNTIME === "bun" ? "bun" : "deno run"} 'my app.ts' "it's" '$b c'`;
  const first = onTerminal(bare, folder);
  const [, advice] = await first.expect(/did not stop: .* Run: (.*)\ngot it's\|\$b c\n/);
  await first.ended();
  const second = onTerminal(advice, folder);
  await second.expect(/my app.ts\(4\)<module>/);
  await second.answer("c\r");
  await second.expect(/got it's\|\$b c\nstatus 0, terminal restored/);
  assert.equal(await second.ended(), 0);
});

test("importing the module opens no inspector and installs nothing", async () => {
  const folder = project({
    "app.ts": `import { url } from "node:inspector";
import "@x/debug/pdb";
const ours = Object.getOwnPropertySymbols(globalThis).filter((key) => /pdb/.test(key.description));
console.log(url(), ours.length);`,
  });
  assert.equal((await transcript(command("app.ts"), folder)).text, "undefined 0\n");
});
