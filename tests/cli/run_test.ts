import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { childEnv, command, project, RUNTIME } from "../support/programs.ts";
import { sharedXdbg, XDBG, xdbg } from "../support/xdbg.ts";

const shared = sharedXdbg();
const SHARE = `function share(total, people) {
  const each = total / people;
  return each;
}\n`;

/** Runs `source` from a folder that has no `package.json`. */
async function run(source: string, flags: string[] = [], input?: string, env = {}) {
  const cwd = project({ "app.mjs": source });
  rmSync(join(cwd, "package.json"));
  const args = ["run", ...flags, "app.mjs", "--log", "a b"];
  return { cwd, ...input ? xdbg(args, { cwd, input, env }) : await shared(args, { cwd, env }) };
}

/** Starts `source` in a process group of its own, and waits for its first output. */
async function started(source: string) {
  const [binary, ...args] = command(XDBG, { args: ["run", "app.mjs"] });
  const cwd = project({
    "app.mjs": `${source}; setTimeout(() => {}, 100_000); console.log("up");`,
  });
  const child = spawn(binary, args, { cwd, env: childEnv(), detached: true });
  const output = { stdout: "" };
  child.stdout.on("data", (chunk) => output.stdout += chunk);
  child.stderr.resume();
  await once(child.stdout, "data");
  return { child, output };
}

test("passes arguments, input, output and the exit code through", async () => {
  const { code, stdout, stderr } = await run(
    `for await (const chunk of process.stdin) console.log(chunk + process.argv.slice(2));
    console.error("warned");
    process.exit(7);`,
    [],
    "in:",
  );
  assert.deepEqual([code, stdout, stderr], [7, "in:--log,a b\n", "warned\n"]);
});

test("reports a crash on stderr, with variables and without top-level functions", async () => {
  const { code, stderr } = await run(`${SHARE}const bill = 5n;\nshare(bill, 0n);`);
  assert.equal(code, 1);
  assert.match(stderr, /local: people \(bigint\) -> 0n[^]*global: bill/);
  assert.doesNotMatch(stderr, /(?:global|local): share/);
});

test("says where the block of this run's crash is, and is silent after a mere failure", async () => {
  const { cwd, code, stderr } = await run(`${SHARE}share(5n, 0n);`, ["--log", "logs/app.log"]);
  const log = join(cwd, "logs/app.log");
  const [, id] = /CRITICAL ERROR \(C (\w+)\)/.exec(readFileSync(log, "utf8"))!;
  assert.equal(code, 1);
  assert.ok(stderr.endsWith(`is in logs/app.log. To see it: xdbg show ${id} logs/app.log\n`));
  assert.equal((await run("process.exit(1)", ["--log", log])).stderr, "");
});

test("adds to the user's Deno permissions only the log's folder and the XDBG_ variables", async () => {
  const { cwd, stdout, stderr } = await run(
    `const asked = [{ name: "env", variable: "HOME" }, { name: "write", path: "." }, { name: "run" }];
    console.log(asked.map((one) => Deno.permissions.querySync(one).state).join());
    ${SHARE}share(5n, 0n);`,
    ["--runtime=deno", "--allow-env=TZ", "-i"],
    "p total + 1n\n",
    { XDBG_DEBUG_FILE: "logs/app.log", XDBG_FORMAT: "json", XDBG_BUFFERED: "1" },
  );
  assert.match(stdout, /^prompt,prompt,prompt\n[^]*6n/, stderr);
  assert.equal(JSON.parse(readFileSync(join(cwd, "logs/app.log"), "utf8")).class, "C");
  assert.match(stderr, /xdbg show 0x/);
});

test("delivers each signal once, whether it was sent to xdbg or to the whole group", async () => {
  const signals = ["SIGINT", "SIGTERM", "SIGHUP", "SIGUSR1", "SIGUSR2"] as const;
  const { child, output } = await started(
    `for (const name of ${JSON.stringify(signals)}) process.on(name, () => console.log(name));
    let quits = 0;
    process.on("SIGQUIT", () => ++quits < ${
      2 * signals.length
    } ? console.log("SIGQUIT") : process.exit(3))`,
  );
  const closed = once(child, "close");
  async function send(target: number, signal: NodeJS.Signals) {
    process.kill(target, signal);
    await Promise.race([once(child.stdout, "data"), closed]);
  }
  for (const target of [-child.pid!, child.pid!]) {
    for (const signal of signals) {
      await send(target, signal);
      // xdbg passes this on after any second delivery, which then cannot merge with the next signal.
      await send(child.pid!, "SIGQUIT");
    }
  }
  assert.deepEqual(await closed, [3, null]);
  assert.equal(output.stdout, `up\n${[...signals, ...signals].join("\nSIGQUIT\n")}\n`);
});

for (const signal of ["SIGTERM", "SIGINT", "SIGKILL"] as const) {
  test(`dies together with the program of ${signal}`, async () => {
    const { child } = await started("");
    process.kill(child.pid!, signal);
    // The streams close only when the program has gone too.
    assert.deepEqual(await once(child, "close"), [null, signal]);
  });
}

const CRASHES = {
  "at the top level": "const result = share(5n, 0n);",
  "in a timer": "setInterval(() => {}, 1000); setTimeout(() => { share(5n, 0n); });",
  "in a promise": "Promise.resolve().then(() => { share(5n, 0n); });",
};

for (const [where, crash] of Object.entries(CRASHES)) {
  test(`-i logs a crash ${where}, opens the prompt, and keeps the exit code`, async () => {
    const { code, stdout, stderr } = await run(
      SHARE + crash,
      ["-i"],
      "p share(total * 100n, 4n)\n",
    );
    assert.equal(stderr.match(/START OF CRITICAL/g)?.length, 1, stderr);
    assert.match(stdout, /RangeError[^]*125n/);
    assert.equal(code, 1);
  });
}

test("-i opens a console over the top level after a clean end", async () => {
  const { code, stdout, stderr } = await run(
    `import { basename } from "node:path";
    ${SHARE}class Bill { total = 84; join() { people++; } }
    let people = basename("/0");
    setTimeout(() => { people = 2; process.exitCode = 4; }, 20);`,
    ["-i"],
    "share(new Bill().total, people)\nbasename('/x/leaf')\nnew Bill().join(), people * 111\n",
  );
  assert.match(stdout, /42\n[^]*leaf[^]*333/);
  assert.deepEqual([code, stderr], [4, ""]);
});

test("-i leaves errors to the program's own handlers, and lets it exit", async () => {
  // A crash that was held would have set the exit code at once.
  const handler = RUNTIME === "deno"
    ? `addEventListener("error", (event) => event.preventDefault());`
    : `process.once("uncaughtException", () => {});`;
  const { code, stdout } = await run(
    `${handler} process.on("unhandledRejection", () => {});
    Promise.reject(new Error("handled"));
    setTimeout(() => { setTimeout(() => process.exit(process.exitCode || 5)); throw new Error("handled"); });`,
    ["-i"],
    "1\n",
  );
  assert.deepEqual([code, stdout], [5, ""]);
});

test("-i ends when the program has used up the input", async () => {
  const source = "setInterval(() => {}, 1000); for await (const _ of process.stdin); throw 1;";
  assert.equal((await run(source, ["-i"], "text")).code, 1);
});

test("refuses a missing script and a log that is a folder", async () => {
  assert.equal((await shared(["run"])).code, 2);
  const { code, stderr } = await run("", ["--log", "."]);
  assert.deepEqual([code, stderr], [1, "xdbg run: . is a directory\n"]);
});

test("-i on Deno opens the prompt when a listener's record is the first to be buffered", async () => {
  const { stdout, stderr } = await run(
    `import { Debug } from "@x/debug";
    Debug.setConfig({ DEBUG_FILE: "a.log", BUFFERED: true });
    addEventListener("error", () => Debug.debugLog("seen"));
    ${SHARE}setTimeout(() => { share(5n, 0n); });`,
    ["--runtime=deno", "-i"],
    "p total\n",
  );
  assert.match(stdout, /\(Pdb\) 5n/, stderr);
});
