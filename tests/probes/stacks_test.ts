// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import ts from "typescript";
import { extractStack, formatException, formatStack, printStack, repr } from "../../mod.ts";
import { logOf } from "../support/logs.ts";
import { childEnv, command, project, run, RUNTIME } from "../support/programs.ts";

test("gives the running stack with the caller last, past the engine's limit", async () => {
  function descend(depth) {
    const stacks = depth > 0 ? descend(depth - 1) : [extractStack(), formatStack(), printStack()];
    return [...stacks];
  }
  let frames, text;
  const log = await logOf(() => [frames, text] = descend(20));
  assert.equal(frames.filter((frame) => /descend$/.test(frame.function)).length, 21);
  assert.match(frames.at(-1).context, /\[extractStack\(\), formatStack/);
  assert.match(
    text,
    /\[18 repeated frames\]\n {2}File "tests\/probes\/stacks_test.ts".*\n {4}const stacks.*\n$/,
  );
  assert.match(log, /\[printStack\] Stack \(most recent call last\):\n[^]*in descend\n.*\n$/);
});

test("formats an error with its cause, and anything else that is thrown", () => {
  const error = new TypeError("one\n    at fake (/x.ts:1:1)", { cause: "password=hunter2" });
  const text = formatException(error);
  assert.match(text, /^Traceback \(most recent call last\):\n[^]*^TypeError: one\n/m);
  assert.match(text, /cause:\n.*\n {4}string: password=\[REDACTED\]\n$/);
  assert.match(extractStack(error).at(-1).context, /^const error = new TypeError/);
  assert.deepEqual(extractStack({ message: "no stack" }), []);
  assert.equal(formatException(null), "Traceback (most recent call last):\nnull: null\n");
});

test("reads frames of eval and of native code", () => {
  const error = [0].map(() => (0, eval)("new Error()"))[0];
  assert.ok(extractStack(error).some((frame) => /map$/.test(frame.function)));
  assert.match(formatException(error), /File "tests\/probes\/stacks_test.ts"[^]*^Error$/m);
});

test("repr gives one redacted line", () => {
  const value = { id: 7n, token: "abcdef", lines: ["a\nb"], map: new Map([["k", 1]]) };
  assert.equal(repr(value), '{ id: 7n, token: [REDACTED], lines: ["a\\nb"], map: Map { k: 1 } }');
});

const SOURCE = `import { Debug } from "@x/debug";
interface Unused {
  a: number;
}
function fail(count: number): void {
  const twice: number = count * 2;
  throw new Error("no " + twice);
}
try {
  fail(2);
} catch (error) {
  Debug.debugException(error);
}`;

test("follows the map of compiled code to the same line and ID, on any path", () => {
  const folder = "src/a (b) é";
  const compiled = ts.transpileModule(SOURCE, {
    fileName: "app.ts",
    compilerOptions: { target: "es2022", module: "esnext", sourceMap: true, inlineSources: true },
  });
  const direct = run(join(project({ [`${folder}/app.ts`]: SOURCE }), folder, "app.ts")).stderr;
  const root = project({
    // Deno follows the map itself, and then the frame names only the source's file.
    ...RUNTIME === "deno" && { [`${folder}/app.ts`]: SOURCE },
    [`${folder}/app.js`]: compiled.outputText,
    [`${folder}/app.js.map`]: compiled.sourceMapText,
  });
  for (const preload of [false, true]) {
    const [program, ...args] = command(join(root, folder, "app.js"), { preload })
      .filter((flag) => flag !== "--enable-source-maps");
    const { stderr } = spawnSync(program, args, { env: childEnv(), encoding: "utf8" });
    assert.equal(stderr.split("\n")[0], direct.split("\n")[0], stderr);
    assert.ok(
      stderr.includes(`File "${folder}/app.ts", line 7, in fail\n    throw new Error`),
      stderr,
    );
    assert.equal(stderr.includes("local: twice (number) -> 4"), preload);
  }
});
