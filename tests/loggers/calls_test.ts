// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { test } from "node:test";
import { getLogger, repr, withContext } from "../../mod.ts";

let trees = 0;

function watched() {
  const [log, records] = [getLogger(`calls${trees++}`), []];
  log.setLevel("debug");
  log.propagate = false;
  log.addHandler({ needsSite: true, emit: (record) => records.push(record) });
  return { log, records };
}

/** What one call says: its message, fields and the message of its block's error. */
function said(method, ...args) {
  const { log, records } = watched();
  log[method](...args);
  assert.equal(records.length, 1);
  return [records[0].message, records[0].context, records[0].error?.message];
}

test("every method works detached, and keeps its call site", async () => {
  const { log, records } = watched();
  const { debug, info, warning, warn, error, critical, exception, log: any } = log.bind({ n: 1 });
  function caller() {
    for (const method of [debug, info, warning, warn, error, critical, exception]) method("text");
    any(25, "text");
  }
  caller();
  assert.deepEqual(records.map((record) => record.level), [10, 20, 30, 30, 40, 50, 40, 25]);
  for (const { site, context } of records) {
    assert.deepEqual([site.function, context], ["caller", { n: 1 }]);
  }
  await Promise.reject(new Error("no route")).catch(log.error);
  assert.equal(records.at(-1).error.message, "no route");
  assert.match(repr(log), /<Logger calls\d+>/);
});

test("no argument vanishes", () => {
  for (
    const [args, context] of [
      [[[1, 2]], { value: [1, 2] }],
      [[new Map([["a", 1]])], { value: { a: 1 } }],
      [[new Set([1])], { value: [1] }],
      [[new Date(0)], { value: "1970-01-01T00:00:00.000Z" }],
      [[null], { value: null }],
      [[1, "two", { a: 3 }], { a: 3, args: [1, "two"] }],
      [[{ a: 1 }, { b: 2 }, { a: 3 }], { a: 1, b: 2, value: { a: 3 } }],
      [[{ value: 1 }, 2], { value: 1, value_: 2 }],
    ]
  ) assert.deepEqual(said("info", "text", ...args), ["text", context, undefined]);
  assert.deepEqual(said("info", { a: 1 }, "text"), ["text", { a: 1 }, undefined]);

  const { log, records } = watched();
  withContext(new Map([["a", 1]]), () => log.info(""));
  log.bind([2]).info("");
  assert.deepEqual(records.map((record) => record.context.value), [{ a: 1 }, [2]]);
});

test("an error anywhere gives a block", () => {
  const error = new Error("full");
  assert.deepEqual(said("error", "save", 7, error), ["save", { value: 7 }, "full"]);
  assert.deepEqual(said("error", error, "save"), ["save", undefined, "full"]);
  assert.deepEqual(said("error", { error, id: 7 }, "save"), ["save", { id: 7 }, "full"]);
  assert.deepEqual(said("error", { error, id: 7 }), ["full", { id: 7 }, "full"]);
  assert.deepEqual(said("exception", "save", error), ["save", undefined, "full"]);
  assert.deepEqual(said("exception", error, { id: 7 }), ["full", { id: 7 }, "full"]);
  assert.deepEqual(said("exception", "thrown", "save"), ["save", undefined, "thrown"]);
  assert.equal(said("info", "save", [{ reason: error }])[2], "full");
  assert.match(JSON.stringify(said("info", "save", error, new Error("second"))[1]), /second/);
});

test("placeholders are filled when each has a value, and then masked", () => {
  for (
    const [args, message] of [
      [["%s has %d, %.1f%%", "tea", 2.5, 9.87], "tea has 2, 9.9%"],
      [["%-4s|%03d|%x|%r", "a", -7, 255, "b"], 'a   |-07|ff|"b"'],
      [["password=%s", "opensesame"], "password=[REDACTED]"],
      [["failed: %s", new Error("full")], "failed: full"],
      [["%s and %s", 1], "%s and %s"],
      [["GET /a%2fb", { status: 200 }], "GET /a%2fb"],
    ]
  ) assert.equal(said("info", ...args)[0], message);
});

test("an object in two fields is data in both, in a block too", () => {
  const point = { x: 1 };
  const fields = { from: point, to: point };
  assert.deepEqual(said("info", "move", fields)[1], fields);
  assert.deepEqual(said("info", "move", fields, new Error("stuck"))[1], fields);
});
