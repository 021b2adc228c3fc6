import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { LIBRARY, project, ROOT, run, RUNTIME } from "../support/programs.ts";
import { afterTurns } from "../support/turns.ts";

const WATCH = `import { onUncaught } from "@x/debug/src/runtime/uncaught.ts";
  import { writeSync } from "node:fs";
  const watch = (on) => on((error, kind) => {
    writeSync(1, "@" + kind + " " + (error?.message ?? error) + "\\n");
    throw new Error("a faulty callback");
  });
  if (process.env.WATCH) globalThis.unwatch = watch(onUncaught);`;

/** Runs a program with and without a watcher, which must make no difference; gives what it saw. */
function seenIn(
  source: string,
  { before = "", setup = "", preload = false, flags = [] as string[], library = LIBRARY } = {},
) {
  const folder = project({
    "before.mjs": before,
    "watch.mjs": WATCH,
    "main.mjs": `import "./before.mjs"; ${preload ? "" : 'import "./watch.mjs";'}
      ${setup}
      ${afterTurns(12, 'console.log("alive");')}
      ${source}`,
  }, library);
  if (preload) flags = [RUNTIME === "node" ? "--import" : "--preload", join(folder, "watch.mjs")];
  const [bare, watched] = ["", "1"].map((WATCH) =>
    run(join(folder, "main.mjs"), { env: { WATCH }, flags, library })
  );
  assert.deepEqual({ ...watched, stdout: watched.stdout.replace(/^@.*\n/gm, "") }, bare);
  return watched.stdout.match(/^@.*/gm) ?? [];
}

const CRASHES = {
  "a top-level throw": ["throw new Error('x');", "@rejection x"],
  "a top-level await": ["await Promise.reject(new Error('x'));", "@rejection x"],
  "a primitive thrown in a timer": ["setTimeout(() => { throw 7; });", "@exception 7"],
  "a rejection": ["Promise.reject(new Error('x'));", "@rejection x"],
  "a rejection without a reason": ["Promise.reject();", "@rejection undefined"],
};

for (const [name, [source, seen]] of Object.entries(CRASHES)) {
  test(`sees ${name} once and leaves the crash as it was`, () => {
    assert.deepEqual(seenIn(source), [seen]);
  });
}

const HANDLERS = `
  for (const type of ["error", "unhandledrejection"]) {
    globalThis.addEventListener?.(type, (event) => { console.log(type); event.preventDefault(); });
  }
  process.on("uncaughtException", (error) => console.log("caught", error));
  process.on("unhandledRejection", (reason) => console.log("rejected", reason));`;
// Several timers, as Deno runs one that is due already before it tells of the rejections.
const FAILURES = `Promise.reject(1); Promise.reject(1); ${afterTurns(4, "throw 2;")}`;

test("leaves the program's handlers in charge, added before or after", () => {
  const seen = ["@rejection 1", "@rejection 1", "@exception 2"];
  assert.deepEqual(seenIn(FAILURES, { before: HANDLERS }), seen);
  assert.deepEqual(seenIn(HANDLERS + FAILURES), seen);
});

test("a one-time handler takes one rejection, and the next still crashes", () => {
  const source = `process.prependOnceListener("unhandledRejection", () => console.log("once"));
    Promise.reject(new Error("a")); ${afterTurns(4, 'Promise.reject(new Error("b"));')}`;
  assert.deepEqual(seenIn(source), ["@rejection a", "@rejection b"]);
});

test("works from a preload", () => {
  assert.deepEqual(seenIn("Promise.reject(new Error('x'));", { preload: true }), ["@rejection x"]);
});

test("two copies of the library do not swallow a crash between them", () => {
  const setup = `const copy = await import("@x/debug/src/runtime/uncaught.ts" + "?copy");
    if (process.env.WATCH) copy.onUncaught(() => console.log("@copy"));`;
  // In the compiled library a query makes no second copy.
  const seen = seenIn("Promise.reject(new Error('x'));", { setup, library: ROOT });
  assert.deepEqual(seen, ["@rejection x", "@copy"]);
});

test("sees nothing once removed", () => {
  assert.deepEqual(seenIn("globalThis.unwatch?.(); Promise.reject(new Error('x'));"), []);
});

test("leaves strict handling of rejections as it was", () => {
  const flags = RUNTIME === "deno" ? [] : ["--unhandled-rejections=strict"];
  const source = `process.on("uncaughtException", () => console.log("caught"));
    process.removeAllListeners("warning").on("warning", ({ name }) => console.log(name));
    Promise.reject(new Error("x"));`;
  assert.deepEqual(seenIn(source, { flags }), ["@rejection x"]);
});
