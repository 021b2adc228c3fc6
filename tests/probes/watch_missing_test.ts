import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "node:util";
import { watchMissing } from "../../mod.ts";
import { logOf } from "../support/logs.ts";
import { runSource } from "../support/programs.ts";

const settings = (): Record<string, unknown> => ({ port: 80, host: undefined });

test("a warning has the caller's line and the nearest key, also from a tail call", () => {
  const { stderr, stdout } = runSource(`import { watchMissing } from "@x/debug";
const ports = watchMissing(new Map([["https", 443]]), { name: "ports" });
const find = (name: string) => ports.get(name);
find("htps");
const plain = watchMissing<any>({ port: 80 });
console.log(plain, plain.prot);`);
  assert.match(stderr, /WARNING: ports has no key "htps"\. Did you mean "https"\?\n/);
  assert.match(stderr, /File "main.ts", line 3, in find\n\s+const find = /);
  assert.match(stderr, /Did you mean "port"\?\n\s+File "main.ts", line 6/);
  assert.equal(stderr.split("WARNING").length, 3);
  assert.match(stdout, /port: 80/);
});

test("a far key is not suggested", async () => {
  const log = await logOf(() => watchMissing(settings()).colour);
  assert.match(log, /Object has no key "colour"\.\n/);
});

test("tests for a key, undefined values and the runtime's look-ups do not count", async () => {
  await logOf(async () => {
    const object = watchMissing(settings(), { onMissing: "throw" });
    assert.deepEqual(["nope" in object, object.host], [false, undefined]);
    assert.equal(JSON.stringify(await object), '{"port":80}');
    assert.match(inspect(object) + object, /port: 80/);
    assert.deepEqual({ ...object }, settings());
    const map = watchMissing(new Map([["a", undefined]]), { onMissing: "throw" });
    assert.deepEqual([map.has("b"), map.get("a"), map.size], [false, undefined, 1]);
  });
});

test("it supplies or throws even when logging is off, and is then silent", async () => {
  const log = await logOf(() => {
    const map = watchMissing(new Map<number, number>(), { onMissing: (key) => key * 2 });
    assert.deepEqual([map.get(4), map.size], [8, 0]);
    const frozen = watchMissing(Object.freeze(settings()), { onMissing: (key) => key });
    assert.equal(frozen.other, "other");
    const strict = watchMissing(settings(), { onMissing: "throw" });
    assert.throws(() => strict.prot, { name: "ReferenceError", message: /Did you mean "port"/ });
    assert.equal(watchMissing(settings()).prot, undefined);
  }, { ENABLED: false });
  assert.equal(log, "");
});

test("only the first keys of a huge Map are compared", async () => {
  const map = new Map(Array.from({ length: 5000 }, (_, at) => [`${at}`, at])).set("colour", 1);
  assert.match(await logOf(() => watchMissing(map).get("color")), /no key "color"\.\n/);
});

test("bad arguments are refused at once", () => {
  assert.throws(() => watchMissing(1 as never), /expected an object or function, got 1/);
  assert.throws(() => watchMissing({}, { onMising: "warn" } as never), /Did you mean onMissing/);
  assert.throws(() => watchMissing({}, { onMissing: "log" as never }), RangeError);
});
