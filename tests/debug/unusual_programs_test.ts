// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { test } from "node:test";
import { hashId } from "../../src/records/hash_id.ts";
import { catchAndLog, Debug, traced } from "../../mod.ts";
import { logOf, occurrences } from "../support/logs.ts";
import { runSource, RUNTIME } from "../support/programs.ts";

test("finds its caller whatever Error.prepareStackTrace does, and leaves the hook in place", () => {
  const { stdout } = runSource(`import { Debug, watchMissing } from "@x/debug";
    for (const hook of [(_, sites) => sites, () => "custom", () => { throw 1; }]) {
      Error.prepareStackTrace = hook;
      const { line } = Debug.getFrameInfo();
      watchMissing(new Map()).get("key");
      console.log(String(line), String(Error.prepareStackTrace === hook));
    }`);
  assert.equal(stdout, "4 true\n".repeat(3));
});

test("makes a new log file where the built-ins are frozen", () => {
  const { stdout } = runSource(`import { readFileSync } from "node:fs";
    import { Debug } from "@x/debug";
    for (const shared of [Error, Error.prototype, Object.prototype]) Object.freeze(shared);
    Debug.setDebugFile("logs/debug.log");
    Debug.debugLog("frozen");
    console.log(readFileSync("logs/debug.log", "utf8"));`);
  assert.match(stdout, /\[\] frozen/);
});

test("returns a result that inherits from a proxy or a promise without touching it", async () => {
  let traps = 0;
  const heir = Object.create(new Proxy({}, { getPrototypeOf: () => (traps++, null) }));
  await logOf(() => {
    for (const value of [heir, Object.create(Promise.prototype)]) {
      for (const wrap of [traced, catchAndLog]) assert.ok(wrap(() => value)() === value);
    }
  });
  assert.equal(traps, 0);
});

test("keeps the block when the names of variables are no list", async () => {
  const options = { locals: { a: 1 }, inspectLocalVars: true };
  assert.match(await logOf(() => Debug.debugException(new Error(), options)), /local: a /);
});

test("does not take a callback on a top-level line for the module", () => {
  const { stderr } = runSource(
    `import { Debug } from "@x/debug";
    const items = [1];
    items.forEach(() => { Debug.debugException(new Error()); });`,
    { preload: true },
  );
  assert.equal(occurrences(stderr, "in <module>"), 1, stderr);
});

test("gives a DOMException the ID of the line that threw it, and no runtime's insides", () => {
  const source = `import { Debug } from "@x/debug";
    try {
      structuredClone(() => {});
    } catch (error) {
      console.log(Debug.debugException(error));
    }`;
  const [plain, preloaded] = [false, true].map((preload) => runSource(source, { preload }));
  assert.equal(Number(preloaded.stdout), hashId("main.ts:3"));
  // Bun gives it no stack, so without the preload only the reporting place is known.
  assert.equal(Number(plain.stdout), hashId(RUNTIME === "bun" ? "main.ts:5" : "main.ts:3"));
  assert.doesNotMatch(preloaded.stderr, /webidl|module code/);
});

test("writes one block for a stack overflow inside wrapped calls", () => {
  for (const wrapper of ["traced(dive, { slowerThan: 1e9 })", "catchAndLog(dive)"]) {
    const { stdout } = runSource(`import { readFileSync } from "node:fs";
      import { catchAndLog, Debug, traced } from "@x/debug";
      Debug.setConfig({ DEBUG_FILE: "debug.log", ROLLER: false });
      const dive = (n) => [n < 10 ? dive(n + 1) : wrapped(0)];
      const wrapped = ${wrapper};
      try { wrapped(0); } catch {}
      console.log(readFileSync("debug.log", "utf8").match(/ E 0x.*/g)?.join("\\n"));`);
    assert.match(stdout, /^ E 0x\w+ \[RangeError\]\n$/, wrapper);
  }
});
