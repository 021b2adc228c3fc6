import assert from "node:assert/strict";
import { test } from "node:test";
import { Debug } from "../../mod.ts";
import { parseStack } from "../../src/stacks/stack.ts";
import { logOf } from "../support/logs.ts";

for (const FOLD_REPEATS of [true, false]) {
  test(`a block runs a message getter once, with FOLD_REPEATS ${FOLD_REPEATS}`, async () => {
    let runs = 0;
    const error = new Error();
    // An engine may read the message as it writes the stack.
    assert.ok(error.stack);
    Object.defineProperty(error, "message", { get: () => `run ${++runs}` });
    assert.match(await logOf(() => Debug.debugException(error), { FOLD_REPEATS }), /Error: run 1/);
    assert.equal(runs, 1);
  });
}

test("changing the frames of a stack does not change its next reading", () => {
  const stack = "Error: no\n    at pay (/shop/pay.ts:3:7)\n    at main (/shop/main.ts:9:1)";
  const frames = parseStack(stack);
  frames.pop();
  frames[0].line = 0;
  assert.deepEqual(parseStack(stack).map(({ line }) => line), [3, 9]);
});
