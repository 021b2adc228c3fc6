// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { Debug } from "../../mod.ts";
import { logOf, steady } from "../support/logs.ts";
import { project, run, tempDir } from "../support/programs.ts";

const PROGRAM = {
  "src/bill.ts": `export function share(total: bigint, people: bigint): bigint {
  if (people === 0n) throw new RangeError("nobody");
  return total / people;
}`,
  "src/main.ts": `import { Debug } from "@x/debug";
import { share } from "./bill.ts";
const bill = { total: 5n };
try {
  const each = share(bill.total, 0n);
} catch (exc) {
  console.log(String(Debug.debugException(exc, { locals: { bill } })));
}`,
};

test("writes the block that the log format shows", () => {
  const { stderr } = run(join(project(PROGRAM), "src/main.ts"), { env: { XDBG_DETAIL: "full" } });
  assert.equal(
    steady(stderr).replace(/^( {2}\[|Hint: ).*\n/gm, ""),
    `-- START OF EXCEPTION (E) --
E [RangeError]
Traceback (most recent call last):
  File "src/main.ts", line 5, in <module>
    const each = share(bill.total, 0n);
  File "src/bill.ts", line 2, in share
    if (people === 0n) throw new RangeError("nobody");
RangeError: nobody
From: src/main.ts 7 <module>
Context: console.log(String(Debug.debugException(exc, { locals: { bill } })));
locals():
  local: bill (Object) ->
    total (bigint) -> 5n
  END of local: bill
-- END OF EXCEPTION --
`,
  );
});

test("an error's ID is the same in any checkout, directory, runtime and sandbox", () => {
  // FNV-1a of "src/bill.ts:2".
  const id = [..."src/bill.ts:2"]
    .reduce((hash, c) => Math.imul(hash ^ c.charCodeAt(0), 16777619) >>> 0, 2166136261);
  for (const options of [{}, { cwd: tempDir() }, { permissions: [] }]) {
    const { stdout, stderr } = run(join(project(PROGRAM), "src/main.ts"), options);
    assert.equal(stdout, `${id}\n`);
    assert.ok(stderr.includes(`(E 0x${id.toString(16).padStart(8, "0")})`));
  }
});

test("a fingerprint replaces the ID, and the reporting site stands in for a stack", async () => {
  await logOf(() => {
    const first = Debug.debugException(new Error("a"), { fingerprint: "db" });
    assert.equal(Debug.debugException("b", { fingerprint: "db" }), first);
    assert.equal(Debug.debugException("b", { fingerprint: 77 }), 77);
    const ids = [1, "two"].map((thrown) => [Debug.debugException(thrown)][0]);
    assert.equal(ids[0], ids[1]);
    assert.notEqual(Debug.debugException(1), ids[0]);
  });
});

test("shows fields, causes, aggregated errors and both halves of a suppressed one", async () => {
  class HttpError extends Error {
    status = 502;
  }
  const halves = { name: "SuppressedError", error: new Error("late"), suppressed: "early" };
  const all = new AggregateError([new TypeError("one"), Object.assign(new Error(), halves)], "all");
  const top = new HttpError("top", { cause: all });
  all.cause = top;
  const lines = (await logOf(() => Debug.debugException(top))).split("\n")
    .filter((line) =>
      /^ *(\w+Error|Error|string|status|cause|error|suppressed)\S*( |$)/.test(line)
    );
  assert.deepEqual(lines, [
    "HttpError: top",
    "  status (number) -> 502",
    "  cause:",
    "    AggregateError: all",
    "      cause: [an error shown above]",
    "      errors[0]:",
    "        TypeError: one",
    "      errors[1]:",
    "        SuppressedError",
    "          error:",
    "            Error: late",
    "          suppressed:",
    "            string: early",
  ]);
});

test("bounds a long chain of causes", async () => {
  let error = new Error("first");
  for (let i = 0; i < 500; i++) error = new Error("next", { cause: error });
  const log = await logOf(() => Debug.debugException(error));
  assert.equal(log.match(/Traceback/g).length, 32);
  assert.match(log, /cause: \[left out/);
});

test("selects and hides variables as the options ask", async () => {
  const locals = { a: 1, b: 2 };
  globalThis.chosenGlobal = 9;
  const log = await logOf(() => {
    Debug.debugException("x", { locals, inspectLocalVars: ["b", "z"] });
    Debug.debugException("y", { locals, inspectLocals: false });
    Debug.debugException("z", { inspectGlobalVars: ["chosenGlobal"] });
  });
  delete globalThis.chosenGlobal;
  assert.deepEqual(log.match(/^ {2}(local|global|WARNING): .*/gm), [
    "  local: b (number) -> 2",
    "  WARNING: 1 variables not assigned: z",
    "  global: chosenGlobal (number) -> 9",
  ]);
});

test("masks a secret in every part of a block, in both formats", async () => {
  const password = "correct-horse-battery";
  for (const FORMAT of ["text", "json"]) {
    const error = new Error(`bad ${password}`, { cause: new Error(password) });
    const log = await logOf(
      () => Debug.debugException(error, { locals: { line: `a ${password}`, password } }),
      { FORMAT },
    );
    assert.match(log, /bad \[REDACTED\]/);
    assert.ok(!log.includes(password), log);
  }
});

test("a forged stack reads no file that is not source code", async () => {
  const folder = project({ ".env": "PLAIN=exposed" });
  const error = Object.assign(new Error("x"), { stack: `Error: x\n    at f (${folder}/.env:1:1)` });
  const log = await logOf(() => Debug.debugException(error));
  assert.match(log, /File ".env", line 1, in f\nError: x/);
});
