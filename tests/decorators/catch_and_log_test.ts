// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { test } from "node:test";
import { catchAndLog, traced } from "../../mod.ts";
import { logOf, occurrences } from "../support/logs.ts";

function fail(error = new Error("boom")) {
  throw error;
}

test("logs the call and one block with the arguments, and gives the default", async () => {
  @traced
  class Bill {
    @catchAndLog({ default: 0n })
    share(total, people) {
      return total / people;
    }
  }
  const log = await logOf(() => assert.equal(new Bill().share(5n, 0n), 0n));
  assert.match(log, /-> Bill.share\(total=5n, people=0n\)\n-- START[^]*<- Bill.share = 0n/);
  assert.match(log, /local: total \(bigint\) -> 5n\n +local: people \(bigint\) -> 0n/);
});

test("catches in every kind of function", async () => {
  const options = { default: "safe" };
  const log = await logOf(async () => {
    assert.equal(await catchAndLog(async () => await fail(), options)(), "safe");
    assert.equal(await catchAndLog(() => Promise.reject(1), options)(), "safe");
    const steps = catchAndLog(function* () {
      yield 1;
      fail();
    }, options)();
    assert.deepEqual([steps.next().value, steps.next()], [1, { value: "safe", done: true }]);
    const stream = catchAndLog(async function* () {
      yield fail();
    }, options)();
    assert.deepEqual(await stream.next(), { value: "safe", done: true });
    assert.deepEqual([...catchAndLog(function* (_ = fail()) {})()], []);
  });
  assert.equal(occurrences(log, "START OF EXCEPTION"), 5);
});

test("lets unlisted errors through unlogged", async () => {
  const guarded = catchAndLog(fail, { errors: [TypeError, SyntaxError] });
  const log = await logOf(() => {
    assert.throws(() => guarded(new RangeError("other")), RangeError);
    guarded(new SyntaxError("listed"));
  });
  assert.deepEqual(log.match(/^\w+Error: .*/gm), ["SyntaxError: listed"]);
});

test("rethrows, and logs as critical, when asked", async () => {
  const guarded = catchAndLog(traced(fail), { rethrow: true, critical: true });
  assert.match(await logOf(() => assert.throws(guarded, /boom/)), /START OF CRITICAL ERROR/);
});

test("logs an error object each time that it swallows it", async () => {
  const [error, guarded] = [new Error("shared"), catchAndLog(traced(fail))];
  const log = await logOf(() => [guarded(error), guarded(error)]);
  assert.equal(occurrences(log, "START OF EXCEPTION"), 2);
});

test("still catches when logging is off", async () => {
  @catchAndLog
  class Fragile {
    static snap() {
      fail();
    }
  }
  assert.equal(await logOf(() => Fragile.snap(), { ENABLED: false }), "");
});
