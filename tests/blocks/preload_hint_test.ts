import assert from "node:assert/strict";
import { test } from "node:test";
import { runSource, testOnce } from "../support/programs.ts";

const REPORT = `import { Debug } from "@x/debug";
Debug.debugException(new Error("no"));`;

const hintOf = (...args: Parameters<typeof runSource>) =>
  /^Hint: (.*)/m.exec(runSource(...args).stderr)?.[1] ?? "";

test("the hint repeats why the preload stepped aside, and does not ask for it again", () => {
  const hint = hintOf(
    `import { setPreloadProblem } from "@x/debug/src/captures/preload_problem.ts";
    setPreloadProblem("too old; upgrade to 9"); ${REPORT}`,
  );
  assert.match(hint, /^Automatic locals are off: too old; upgrade to 9\. .*locals: \{ a, b \} \}$/);
});

testOnce(
  "the hint on Deno names xdbg for a server, and both ways for an entry that it cannot read",
  () => {
    const server = `${REPORT} export default { fetch() {} };`;
    assert.match(hintOf(REPORT, { runtime: "deno" }), /with: deno run --preload \S+ <file>$/);
    assert.match(hintOf(server, { runtime: "deno" }), /with: deno run -A \S+ run --serve <file>$/);
    assert.match(hintOf(server, { runtime: "deno", permissions: [] }), /--preload .* run --serve/);
  },
);

testOnce("the hint on Node keeps the loader that runs the program", () => {
  assert.match(
    hintOf(REPORT, { runtime: "node" }),
    /with: node --import \S+node_typescript\.mjs --import \S+register\.ts <file>$/,
  );
});

test("a program that a test starts is not taken for a module of Jest's or Vitest's", () => {
  const hint = hintOf(REPORT, { env: { JEST_WORKER_ID: "1", VITEST: "true" } });
  assert.match(hint, /^For every frame's variables, start with: /);
});
