import assert from "node:assert/strict";
import { test } from "node:test";
import { REPR } from "../../src/values/repr_symbol.ts";
import { MAX_DEPTH_LIMIT } from "../../src/values/snapshot.ts";
import { count, nodes, show } from "./show.ts";

test("a million levels stop at the highest depth allowed", () => {
  let deep = {};
  for (let level = 0; level < 1e6; level++) deep = { deep };
  const lines = show({ deep }, { maxDepth: MAX_DEPTH_LIMIT }).trimEnd().split("\n");
  assert.equal(lines.length, MAX_DEPTH_LIMIT + 1);
  assert.match(lines.at(-1)!, /Recursion limit/);
});

test("huge values say what was left out and which setting raises the limit", () => {
  const text = show({
    items: new Array(1e7).fill(0),
    text: "x".repeat(1e8),
    bytes: new Uint8Array(1e7),
  });
  assert.match(text, /\.\.\. 9999000 more members \(raise MAX_ITEMS\)/);
  assert.match(text, /x" \.\.\. 99990000 more characters \(raise MAX_STRING\)/);
  assert.match(text, /\.\.\. 9999488 more bytes \(raise DUMP_BYTES_LENGTH\)/);
  assert.ok(text.length < 50_000);
});

test("a graph that doubles at each level leaves room for its neighbours", () => {
  let graph = {};
  for (let level = 0; level < 100; level++) graph = { left: graph, right: graph };
  const small = { a: { b: { c: [1, 2, 3] } } };
  const [first, last] = nodes({ both: { graph, small }, small }, { maxDepth: 200 });
  assert.equal(count(first) + count(last), 10_000);
  assert.equal(count(last), 7);
  assert.equal(count(first.children![1]), 7);
  assert.match(JSON.stringify(first), /"limit":"MAX_VALUES"/);
});

test("many long strings do not make a huge record", () => {
  const row = new Array(1000).fill("x".repeat(20_000));
  assert.ok(show({ rows: new Array(10).fill(row) }).length < 6e6);
});

test("a repr that throws, logs or never ends does no harm", () => {
  const throws = { [REPR]: () => JSON.parse("{") };
  assert.match(show({ throws }), /\[repr threw SyntaxError: /);
  const logs = { [REPR]: (): string => `logged ${nodes({ logs }).length}` };
  assert.equal(show({ logs }), "logs (Object) -> logged 1\n");
  const endless = (): object => ({ [REPR]: () => ({ next: endless() }) });
  assert.match(show({ value: endless() }), /Recursion limit/);
});

test("values that contain themselves end", () => {
  const error = new Error("x");
  error.cause = error;
  assert.match(show({ error }), /cause \(Error\) -> \[Circular: error\]/);
  const map = new Map();
  assert.equal(count(nodes({ map: map.set(map, map) })[0]), 2);
});

test("a revoked proxy and a detached buffer are shown", () => {
  const { proxy, revoke } = Proxy.revocable([], {});
  revoke();
  const bytes = new Uint8Array(8);
  structuredClone(bytes.buffer, { transfer: [bytes.buffer] });
  assert.match(show({ proxy, bytes }), /^proxy \(Proxy\) .*\nbytes \(Uint8Array\) -> 0 bytes\n$/);
});
