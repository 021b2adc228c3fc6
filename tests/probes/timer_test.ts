// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { test } from "node:test";
import { timed, timer } from "../../mod.ts";
import { logOf, steady } from "../support/logs.ts";

const sleep = (ms) => new Promise((done) => setTimeout(done, ms));

test("a timer logs once, at the end of its block or when stopped", async () => {
  let elapsed;
  const log = await logOf(() => {
    using _block = timer("block");
    using early = timer("early");
    elapsed = early.stop();
    assert.equal(early.stop(), elapsed);
  });
  assert.equal(steady(log), "L [early] Elapsed: T\nL [block] Elapsed: T\n");
  assert.ok(log.includes(`[early] Elapsed: ${elapsed.toFixed(2)}ms`));
});

test("timing work gives its result, and waits for a promise or a failure", async () => {
  const log = await logOf(async () => {
    assert.equal(timer("sync", () => 1), 1);
    assert.equal(await timer("outer", () => sleep(1).then(() => timer("inner", () => 2))), 2);
    assert.throws(() => timer("throws", () => JSON.parse("{")), SyntaxError);
    await assert.rejects(timer("rejects", async () => await Promise.reject(new Error("no"))), /no/);
  });
  assert.deepEqual(log.match(/(?<=\[)\w+/g), ["sync", "inner", "outer", "throws", "rejects"]);
});

test("timed names a method by its class, or by a label", async () => {
  const shared = Promise.resolve(3);
  class Index {
    @timed
    async build() {
      await sleep(1);
    }
    @timed("lookup")
    find() {
      return shared;
    }
  }
  const work = async () => [await new Index().build(), assert.equal(new Index().find(), shared)];
  assert.equal(steady(await logOf(work)), "L [Index.build] Elapsed: T\nL [lookup] Elapsed: T\n");
  assert.equal(await logOf(work, { ENABLED: false }), "");
});
