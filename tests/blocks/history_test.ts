// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { test } from "node:test";
import { Debug, errorReport, getLogger, traced, withContext } from "../../mod.ts";
import { logException } from "../../src/blocks/log_exception.ts";
import { attributesOf } from "../../src/otel/attributes.ts";
import { parseJson } from "../../src/reader/parse_json.ts";
import { parseText } from "../../src/reader/parse_text.ts";
import {
  currentHistory,
  endHistory,
  histories,
  newHistory,
} from "../../src/records/history_store.ts";
import { logOf, steady } from "../support/logs.ts";

const log = getLogger("quiet");
const ON = { HISTORY: 50 };
const fail = (options?) => Debug.debugException(new Error("failed"), options);
const said = () => (errorReport(new Error()).history ?? []).map(({ message }) => message);
const linesOf = (text) => steady(text).split("history():\n")[1].split("\n-- END")[0].split("\n");

test("a block ends with the last quiet events, with the values of their time", async () => {
  const text = await logOf(() => {
    const cart = { items: ["cup"] };
    const seen = new Set([1]);
    log.debug("too early");
    log.bind({ shop: 2 }).info("loaded", { cart });
    log.debug("try %d of %s", 1, "three");
    log.log(15, () => "lazy", { seen });
    cart.items.push("pan");
    seen.add(2);
    fail();
  }, { HISTORY: 3 });
  assert.deepEqual(linesOf(text), [
    "  [1 earlier event]",
    '  -T <INFO> [quiet] loaded | {"shop":2,"cart":{"items":["cup"]}}',
    "  -T <DEBUG> [quiet] try 1 of three",
    '  -T <Level 15> [quiet] lazy | {"seen":[1]}',
  ]);
});

test("nothing is written without an error, and nothing is kept without HISTORY", async () => {
  const double = traced((n) => n * 2, { quiet: true });
  assert.equal(await logOf(() => log.debug("x", double(1)), ON), "");
  const text = await logOf(() => {
    log.debug(() => assert.fail("made"));
    double(1);
    fail();
  });
  assert.doesNotMatch(text, /history\(\)/);
});

test("a quiet traced call keeps its arguments and how it ended", async () => {
  const quiet = (name, fn, options?) => traced(fn, { name, quiet: true, ...options });
  const text = await logOf(async () => {
    quiet("add", (list, item) => list.push(item))([1], 2);
    await quiet("load", async (id) => ({ id: await id }))(7);
    quiet("open", (code) => `used ${code}`, { redact: ["code"] })("sesame-77");
    quiet("hide", (pin) => pin, { args: false, result: false })(1);
    quiet("fast", () => 1, { slowerThan: 1e6 })();
    assert.throws(quiet("parse", () => JSON.parse("{")));
    await quiet("wait", () => Promise.resolve().then(() => 5))();
    fail();
  }, ON);
  assert.equal(text.split("-- START").length, 2);
  assert.deepEqual(linesOf(text).map((line) => line.split("[trace] ")[1]), [
    "-> add(list=[1], item=2)",
    "<- add = 2 (T)",
    "-> load(id=7)",
    "<- load = { id: 7 } (T)",
    "-> open(code=[REDACTED])",
    '<- open = "used [REDACTED]" (T)',
    "-> hide(...)",
    "<- hide (T)",
    "-> parse()",
    "<- parse threw SyntaxError (T)",
    "-> wait()",
    "<- wait = 5 (T)",
  ]);
});

test("a context sees the events inside it and around it, but none beside it", async () => {
  await logOf(async () => {
    log.debug("outside");
    await withContext({ batch: 1 }, async () => {
      log.debug("batch");
      const job = (name) =>
        withContext({ job: name }, async () => {
          await null;
          log.debug(name);
          await null;
          return said();
        });
      assert.deepEqual(await Promise.all([job("a"), job("b")]), [["batch", "a"], ["batch", "b"]]);
      assert.deepEqual(said(), ["batch", "a", "b"]);
    });
    assert.deepEqual(said(), ["outside"]);
  }, ON);
});

test("an error brings along the events of the context that it came out of", async () => {
  const eventsOf = (error) => errorReport(error).history.map(({ message }) => message);
  await logOf(async () => {
    log.debug("outside");
    const work = (name, error = new Error(name)) => {
      log.debug(name);
      throw error;
    };
    const job = (name, error?) =>
      withContext({}, async () => work(await name, error)).catch((error) => error);
    const errors = await Promise.all([job("a"), job("b")]);
    assert.deepEqual(errors.map(eventsOf), [["outside", "a"], ["outside", "b"]]);
    assert.throws(
      () => withContext({}, () => withContext({}, () => work("sync"))),
      (error) => eventsOf(error).join() === "outside,sync",
    );
    const shared = new Error("shared");
    await Promise.all([job("c", shared), job("d", shared)]);
    assert.deepEqual(eventsOf(shared), ["outside"]);
    withContext({}, () => {
      log.debug("unrelated");
      assert.deepEqual(eventsOf(errors[0]), ["unrelated"]);
    });
  }, ON);
});

test("a block can be handed the history of a request that has ended", async () => {
  const text = await logOf(() => {
    const history = newHistory();
    histories.run(history, () => log.debug("in the request"));
    log.debug("elsewhere");
    logException(new Error(), { caller: "test", critical: false, site: undefined, history });
    endHistory(history);
    assert.equal(history.own.bytes, 0);
  }, ON);
  assert.deepEqual(linesOf(text), ["  -T <DEBUG> [quiet] in the request"]);
});

test("secrets are masked by name, by shape, and by what the block or a context knows", async () => {
  const text = await logOf(() =>
    withContext({}, () => {
      log.debug("named", { user: { password: "s3cr-one" } });
      log.debug("postgres://app:s3cr-two@db/x");
      log.debug("sent s3cr-three", { copy: "s3cr-three", all: new Set(["s3cr-three"]) });
      const cut = "x".repeat(492) + "s3cr-three";
      log.debug(cut, { cut });
      withContext({ token: "s3cr-four" }, () => log.debug("with s3cr-four"));
      fail({ locals: { apiKey: ["s3cr", "three"].join("-") } });
    }), ON);
  assert.equal(linesOf(text).length, 5);
  assert.doesNotMatch(linesOf(text).join(), /s3cr/);
});

test("keeping an event runs no getter and no trap", async () => {
  await logOf(() => {
    let runs = 0;
    const traps = new Proxy({}, { get: () => void runs++ });
    const getter = Object.defineProperty({}, "a", { get: () => runs++, enumerable: true });
    for (const value of [getter, new Proxy({}, traps), new Proxy([], traps)]) {
      log.debug("direct", value);
      log.debug("inside", { inner: value });
    }
    assert.equal(said().length, 6);
    assert.equal(runs, 0);
  }, ON);
});

test("memory is bounded for each context and in all, and the newest events stay", async () => {
  await logOf(() => {
    const big = { rows: Array(15).fill("r".repeat(490)) };
    const all = Array.from({ length: 30 }, () =>
      withContext({}, () => {
        for (let n = 0; n < 100; n++) log.debug("rows", big);
        return currentHistory().own;
      }));
    assert.ok(all.every(({ bytes }) => bytes <= 2 ** 20));
    assert.ok(all.reduce((sum, { bytes }) => sum + bytes, 0) <= 2 ** 24);
    assert.equal(all[0].events.length, 0);
    assert.ok(all.at(-1).events.length > 50);
  }, { HISTORY: 1000 });
});

test("text, JSON and OpenTelemetry carry the same events, whatever their texts", async () => {
  const message = 'two\nlines | {"a":1} \\ ] \n-- END OF EXCEPTION --';
  for (const [FORMAT, parse] of [["text", parseText], ["json", parseJson]]) {
    const record = parse(
      await logOf(() => {
        log.debug("dropped");
        getLogger("odd] name").info(message, { text: ' | {"b' });
        log.debug("");
        fail();
      }, { HISTORY: 2, FORMAT }),
    );
    assert.equal(record.error.earlierEvents, 1);
    assert.deepEqual(record.error.history.map(({ before: _, ...rest }) => rest), [
      { level: "INFO", name: "odd] name", message, context: { text: ' | {"b' } },
      { level: "DEBUG", name: "quiet", message: "" },
    ]);
    assert.deepEqual(attributesOf(record)["xdbg.error.history"], record.error.history);
  }
});
