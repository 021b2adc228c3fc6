// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { test } from "node:test";
import vm from "node:vm";
import { appendedStacks } from "../../src/stacks/appended_stacks.ts";
import { originOf } from "../../src/stacks/frame_origin.ts";
import { parseStack, stackOf } from "../../src/stacks/stack.ts";

const at = (...names) => names.map((name) => `\n    at ${name} (/p/${name}.js:1:1)`).join("");
const names = (frames) => frames.map((frame) => frame.function).join(" ");
const TICK = "\n    at processTicksAndRejections (node:internal/process/task_queues:95:5)";

function read(stack, more = {}) {
  const error = { message: "outer", stack, ...more };
  const others = appendedStacks(error).map((one) => [one.type, one.message, names(one.frames)]);
  return [names(stackOf(error)), ...others];
}

test("an appended stack is a traceback of its own", () => {
  for (
    const [joint, type, message] of [
      ["\nCaused by: RangeError: too far", "RangeError", "too far"],
      ["\ncaused by: Error [E_IO]: two\nlines", "Error", "two\nlines"],
      ["\n\nTypeError: bare", "TypeError", "bare"],
      ["\n  [cause]: Error", "Error", ""],
      ["\nFrom previous event:", "Earlier stack", "From previous event"],
      ["\n    --------------------", "Earlier stack", ""],
    ]
  ) {
    const stack = `Error: outer${at("a", "b")}${joint}${at("c", "d")}`;
    assert.deepEqual(read(stack), ["a b", [type, message, "c d"]]);
  }
});

test("finds the error's own stack after an older one, and a seam with no heading", () => {
  assert.deepEqual(read(`Error: inner${at("c")}\nError: outer${at("a")}`), [
    "a",
    ["Error", "inner", "c"],
  ]);
  assert.deepEqual(read(`Error: outer${at("a")}${TICK}${at("c")}${TICK}`), [
    "a processTicksAndRejections",
    ["Earlier stack", "", "c processTicksAndRejections"],
  ]);
});

test("the callers that a client appends to its own frames stay in the traceback", () => {
  const settle = "\n    at settle (/p/node_modules/client/index.js:1:1)";
  assert.deepEqual(read(`Error: outer${settle}\nFrom previous event:${at("a")}`), ["settle a"]);
  assert.equal(read(`Error: outer${settle}${TICK}${at("a")}${TICK}`).length, 1);
});

test("neither a cause nor a trailing note is told twice", () => {
  const cause = { message: "inner", stack: `Error: inner${at("c")}` };
  assert.deepEqual(read(`Error: outer${at("a")}\nCaused by: ${cause.stack}`, { cause }), ["a"]);
  assert.deepEqual(read(`Error: outer${at("a")}\n    ... 3 more${at("b")}\nsee the docs`), ["a b"]);
});

test("evaluated code has no frame in the file that made it", () => {
  const code = "\n\n[1].map(function inner() { throw new Error('x'); }); 0";
  const here = stackOf(new Error())[0];
  for (const run of [new Function(code), () => [eval(code)], () => [vm.runInThisContext(code)]]) {
    assert.throws(run, (error) => {
      const own = stackOf(error).filter((frame) => originOf(frame) === "user");
      assert.deepEqual(own.filter(({ file, line }) => file !== here.file || line < here.line), []);
      return stackOf(error)[0].function === "inner";
    });
  }
  assert.equal(parseStack("Error\n    at map (1:11)")[0].file, "native");
});
