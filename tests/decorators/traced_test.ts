// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { test } from "node:test";
import { traced } from "../../mod.ts";
import { parametersOf } from "../../src/decorators/callee.ts";
import { parameterNames } from "../../src/decorators/parameter_names.ts";
import { logOf, occurrences, steady } from "../support/logs.ts";

const sleep = (ms) => new Promise((done) => setTimeout(done, ms));
const named = (name, fn) => traced(fn, { name });
const traces = (log) => steady(log).match(/(?<=^L \[trace\] ).*/gm) ?? [];

test("traces a class's methods and statics, indenting nested calls", async () => {
  @traced
  class Bill {
    static of(total) {
      return new Bill().share(total, 2n);
    }
    share(total, people) {
      return total / people;
    }
  }
  assert.deepEqual(traces(await logOf(() => Bill.of(6n))), [
    "-> Bill.of(total=6n)",
    "  -> Bill.share(total=6n, people=2n)",
    "  <- Bill.share = 3n (T)",
    "<- Bill.of = 3n (T)",
  ]);
});

test("names members by the class that declares them", async () => {
  class Base {
    @traced
    greet() {}
    @traced
    get size() {
      return 1;
    }
    @traced({ result: false })
    accessor level = 2;
  }
  class Derived extends Base {
    greet() {
      super.greet();
    }
  }
  const log = await logOf(() => {
    const it = new Derived();
    it.greet();
    it.level = it.size;
  });
  assert.deepEqual(traces(log).filter((line) => line.startsWith("<-")), [
    "<- Base.greet = undefined (T)",
    "<- get Base.size = 1 (T)",
    "<- set Base.level (T)",
  ]);
});

test("keeps the depths of concurrent calls apart", async () => {
  const leaf = named("leaf", async function (id) {
    await sleep(1);
    return id;
  });
  const root = named("root", async function (id) {
    await sleep(id);
    return await leaf(id);
  });
  const lines = traces(await logOf(() => Promise.all([root(3), root(1), root(2)])));
  assert.equal(lines.length, 12);
  for (const line of lines) assert.match(line, /^(.. root| {2}.. leaf)/);
});

test("follows generators to their end, and nests what each step calls", async () => {
  const step = named("step", function () {});
  const count = named("count", function* () {
    yield step();
    return "done";
  });
  const stream = named("stream", async function* () {
    await sleep(1);
    yield step();
    yield 2;
  });
  const log = await logOf(async () => {
    for (const _ of count()) step();
    for await (const _ of stream()) break;
  });
  assert.deepEqual(traces(log).filter((line) => line.includes("<-")), [
    "  <- step = undefined (T)",
    "<- step = undefined (T)",
    '<- count = "done" (T)',
    "  <- step = undefined (T)",
    "<- stream = undefined (T)",
  ]);
});

test("inspects in full what does not fit on the line", async () => {
  const log = await logOf(() => traced((order) => order)({ note: "x".repeat(200) }));
  assert.match(log, /^ {2}order \(Object\) ->\n {4}note \(string\) -> "x{200}"$/m);
  assert.match(log, /^ {2}result \(Object\) ->$/m);
});

test("logs one block for an error that crosses many frames, and rethrows it", async () => {
  for (const thrown of [new Error("deep"), "primitive"]) {
    @traced
    class Tower {
      floors = 3;
      async climb(floor) {
        if (floor === 0) throw thrown;
        await this.climb(floor - 1);
      }
    }
    const log = await logOf(() => assert.rejects(new Tower().climb(3), (e) => e === thrown));
    assert.equal(occurrences(log, "START OF EXCEPTION"), 1);
    assert.equal(occurrences(log, " threw "), 4);
    assert.match(log, /local: floor \(number\) -> 0\n +local: this \(Tower\) ->\n +floors/);
  }
});

test("obeys name, args, result, slowerThan and redact", async () => {
  const echo = (pin) => pin;
  const log = await logOf(async () => {
    traced(echo, { name: "quiet", args: false, result: false })("hidden");
    traced(echo, { name: "masked", redact: ["pin"] })("12345678");
    traced(echo, { name: "fast", slowerThan: 60_000 })(1);
    await traced(async (ms) => await sleep(ms), { name: "slow", slowerThan: 1 })(20);
  });
  assert.deepEqual(traces(log).map((line) => line.replaceAll('"', "")), [
    "-> quiet(...)",
    "<- quiet (T)",
    "-> masked(pin=[REDACTED])",
    "<- masked = [REDACTED] (T)",
    "-> slow(ms=20)",
    "<- slow = undefined (T)",
  ]);
  assert.throws(() => traced({ slowerThen: 1 }), /Did you mean slowerThan/);
});

test("a method's own options win over its class's", async () => {
  @traced({ name: "Shop" })
  class Store {
    @traced({ args: false })
    pay(_card) {}
    open() {}
  }
  const log = await logOf(() => [new Store().pay("4242"), new Store().open()]);
  assert.deepEqual(traces(log).filter((line) => line.startsWith("->")), [
    "-> Store.pay(...)",
    "-> Shop.open()",
  ]);
});

test("reports the end of a promise that a plain function returns", async () => {
  const error = new Error("late");
  const good = traced(() => sleep(2).then(() => ({ ok: 1 })), { name: "good" });
  const bad = traced(() => sleep(2).then(() => Promise.reject(error)), { name: "bad" });
  const outer = named("outer", async function () {
    await good();
    await bad().catch(() => {});
  });
  const log = await logOf(outer);
  assert.deepEqual(traces(log).filter((line) => line.includes("<-")), [
    "  <- good = { ok: 1 } (T)",
    "  <- bad threw Error (T)",
    "<- outer = undefined (T)",
  ]);
  assert.match(log, /^Error: late$/m);
});

test("finds parameter names past defaults, patterns and comments", () => {
  for (
    const [source, names] of [
      ["x => x", ["x"]],
      ["async x => x", ["x"]],
      ["() => (a, b)", []],
      ["({ class(a) {} }).class", ["a"]],
      ["class extends (Object) { m(a) {} static constructor(b) {} constructor(c) {} }", ["c"]],
      ["class extends class { constructor(a, b) {} } { m(c) {} }", ["a", "b"]],
      ["class { m(a) {} }", []],
      ['function f(a = ")", /* b, */ { c, d } = {}, [e], ...rest) {}', ["a", "", "", "...rest"]],
      ["(a = /[),]/, é = (1, 2), g = `,`,) => 0", ["a", "é", "g"]],
      ["({ [String(1)](key) {} })[1]", ["key"]],
    ]
  ) assert.deepEqual(parameterNames(parametersOf((0, eval)(`(${source})`))), names, source);
});
