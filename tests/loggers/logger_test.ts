// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { test } from "node:test";
import { Debug, getLogger, logged, traced, withContext } from "../../mod.ts";
import { logOf, steady } from "../support/logs.ts";

let trees = 0;

/** A logger of its own, cut off from the root, and the records that reach it. */
function watched(level = "debug") {
  const [log, records] = [getLogger(`tree${trees++}`), []];
  log.setLevel(level);
  log.propagate = false;
  log.addHandler({ emit: (record) => records.push(record) });
  return { log, records, messages: () => records.map((record) => record.message) };
}

test("a change to a parent reaches children that exist already", () => {
  const { log, messages } = watched("Warning");
  const child = getLogger(`${log.name}.a.b`);
  child.info("dropped");
  log.setLevel(20);
  child.info("kept");
  child.debug(() => assert.fail("made"));
  child.log("error", () => "lazy");
  assert.deepEqual(messages(), ["kept", "lazy"]);
  assert.deepEqual([child.level, child.getEffectiveLevel()], [0, 20]);
  assert.deepEqual([child.isEnabledFor("INFO"), child.isEnabledFor(19)], [true, false]);
  assert.equal(log.getChild("a.b"), child);
  assert.equal(child.parent.parent.parent, getLogger());
  assert.throws(() => log.setLevel("loud"), /expected NOTSET, DEBUG.*got "loud"/);
});

test("as in Python, a parent's handlers get a child's records past its level and filters", () => {
  const { log, messages } = watched("critical");
  const child = log.getChild("child");
  log.addFilter(() => false);
  child.setLevel("debug");
  child.addFilter((record) => record.message !== "filtered");
  child.debug("up");
  child.debug("filtered");
  child.addHandler({ emit() {} });
  child.propagate = false;
  child.debug("stays");
  assert.deepEqual(messages(), ["up"]);
});

test("with no handler, warnings and worse go to the Debug log", async () => {
  const log = getLogger("unhandled");
  log.setLevel("debug");
  log.propagate = false;
  const text = await logOf(() => {
    log.info("dropped");
    log.warn("careful", { n: 1 });
    log.log(45, "odd");
  });
  assert.equal(
    steady(text),
    'L [unhandled] <WARNING> careful | {"n":1}\nL [unhandled] <Level 45> odd\n',
  );
});

test("fields become plain JSON, masked, with no getter run", () => {
  const { log, records } = watched();
  log.info("login with hunter2222", {
    password: "hunter2222",
    n: 1.5,
    big: 5n,
    nan: NaN,
    none: null,
    yes: true,
    text: "true",
    nested: { set: new Set([1]), map: new Map([["token", "abcdef"]]) },
    get lazy() {
      return assert.fail("ran");
    },
  });
  assert.equal(records[0].message, "login with [REDACTED]");
  assert.deepEqual(records[0].context, {
    password: "[REDACTED]",
    n: 1.5,
    big: "5n",
    nan: "NaN",
    none: null,
    yes: true,
    text: "true",
    nested: { set: [1], map: { token: "[REDACTED]" } },
    lazy: "[Getter]",
  });
});

test("context follows each async call apart, and the nearest field wins", async () => {
  const { log, records } = watched();
  const bound = log.bind({ from: "bind", b: 1 });
  await Promise.all([2, 1].map((id) =>
    withContext({ id, from: "context" }, async () => {
      for (let turn = 0; turn < id; turn++) await new Promise((done) => setTimeout(done));
      bound.info("", id === 1 ? { from: "call" } : undefined);
    })
  ));
  log.info("outside");
  assert.deepEqual(records.map((record) => record.context), [
    { id: 1, b: 1, from: "call" },
    { id: 2, from: "bind", b: 1 },
    undefined,
  ]);
});

test("context marks messages, traces, inspections and blocks", async () => {
  const text = await logOf(() =>
    withContext({ requestId: 7, token: "abcd1234" }, () => {
      Debug.debugLog("sent abcd1234");
      Debug.inspect(1);
      assert.throws(traced(() => JSON.parse("{")));
    })
  );
  const headers = text.match(/^\d\d\/.*/gm);
  assert.equal(headers.length, 5);
  for (const line of headers) {
    assert.ok(line.includes('| {"requestId":7,"token":"[REDACTED]"}'), line);
  }
  assert.doesNotMatch(text, /abcd1234/);
});

test("an error gives a block with its ID, however it is passed", async () => {
  const { log, records } = watched();
  const error = new TypeError("bad");
  const id = log.exception(error, "failed");
  log.warning("retrying", { attempt: 2, error });
  log.critical(error);
  log.error("plain", error);
  await logOf(() => assert.equal(Debug.debugException(error), id));
  assert.deepEqual(
    records.map((r) => [r.class, r.id, r.level, r.message, r.context, r.error.type]),
    [
      ["E", id, 40, "failed", undefined, "TypeError"],
      ["E", id, 30, "retrying", { attempt: 2 }, "TypeError"],
      ["C", id, 50, "bad", undefined, "TypeError"],
      ["E", id, 40, "plain", undefined, "TypeError"],
    ],
  );
  assert.match(records[0].error.from.source, /log.exception\(error, "failed"\)/);
});

test("Debug.addHandler gets Debug's records too", async () => {
  const seen = [];
  const text = await logOf(() => {
    Debug.addHandler({ emit: (record) => seen.push(record.message) });
    Debug.debugLog("both");
  });
  assert.deepEqual([seen, steady(text)], [["both"], "L [] both\n"]);
});

test("logged logs each call on its module's logger, and can be changed", () => {
  const [log, seen] = [getLogger(import.meta), []];
  assert.equal(log.name, "tests.loggers.logger_test");
  log.setLevel("info");
  log.propagate = false;
  log.addHandler({ emit: ({ level, message }) => seen.push(`${level} ${message}`) });
  class Maths {
    @logged("info", "adding")
    add(a, b) {
      return a + b;
    }
  }
  assert.equal(new Maths().add(1, 2), 3);
  Maths.prototype.add.setMessage("summing");
  Maths.prototype.add.setLevel("error");
  new Maths().add(1, 2);
  logged(Math.abs, "debug")(1);
  logged(Math.abs, 30)(1);
  assert.deepEqual(seen, ["20 add - adding", "40 add - summing", "30 abs - abs"]);
});

test("a name that starts with root is below the real root, and a child needs a name", () => {
  assert.equal(getLogger("root.below").parent, getLogger());
  assert.notEqual(getLogger("root.below"), getLogger("below"));
  assert.throws(() => getLogger("below").getChild(undefined), /a child logger's name/);
});
