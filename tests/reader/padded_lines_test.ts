// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { test } from "node:test";
import { Debug } from "../../mod.ts";
import { parseText } from "../../src/reader/parse_text.ts";
import { logOf } from "../support/logs.ts";

const order = {
  note: "ends in spaces  ",
  count: 3,
  password: "hunter2",
  long: "x".repeat(60),
  none: [],
  many: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10],
};
const LIMITS = { MAX_STRING: 40, MAX_ITEMS: 8, DETAIL: "full" };

const WRITERS = {
  "an inspection": [() => Debug.inspect(order, "order"), ({ value }) => value],
  "a group of locals": [() => Debug.inspectLocals({ order, n: 1 }), ({ value }) => value],
  "a block": [
    () => {
      const error = Object.assign(new Error("late", { cause: new Error("why") }), { order });
      Debug.debugException(error, { locals: { a: "b", list: [1], n: 1 } });
    },
    ({ error }) => [error.fields, error.locals, error.related.map((one) => one.relation)],
  ],
};

for (const [kind, [write, valuesOf]] of Object.entries(WRITERS)) {
  test(`the values of ${kind} are the same with trailing spaces and spaces-only lines`, async () => {
    const log = await logOf(write, LIMITS);
    const expected = valuesOf(parseText(log));
    assert.match(JSON.stringify(expected), /"ends in spaces {2}"/);
    assert.deepEqual(valuesOf(parseText(log.replaceAll("\n", " \t \n"))), expected);
    for (let width = 1; width < 12; width++) {
      const spaced = log.replace(/^.*\) ->.*\n/gm, (line) => `${line}${" ".repeat(width)}\n`);
      assert.deepEqual(valuesOf(parseText(spaced)), expected, `${width} spaces`);
    }
  });
}

test("a line of spaces inside a string stays", async () => {
  const text = "a \n\n   \nb\n ";
  assert.equal(parseText(await logOf(() => Debug.inspect(text, "text"))).value.text, text);
});
