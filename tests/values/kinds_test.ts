// @ts-nocheck: tests are untyped
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { createServer, get, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { isError, kindOf, ownEntries, readData, typeName } from "../../src/values/members.ts";
import { oneLine } from "../../src/values/one_line.ts";
import * as namespace from "../../src/values/repr_symbol.ts";
import { nodes, show } from "./show.ts";

const { REPR } = namespace;
const line = (value: unknown) => oneLine(nodes({ value })[0], 200).text;

test("an instance reads as the log format says", () => {
  class Order {
    id = 7;
    token = "abcdefgh";
    tags = ["gift"];
    notes = new Map();
    raw = new Uint8Array([72, 105]);
  }
  assert.equal(
    show({ order: new Order() }),
    `order (Order) ->
  id (number) -> 7
  token (string) -> [REDACTED]
  tags (Array) ->
    0 (string) -> "gift"
  notes (Map) -> WARNING: notes (Map) is empty
  raw (Uint8Array) -> 2 bytes
    Offset    00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F  Text
    00000000  48 69                                            Hi
`,
  );
});

test("every kind of value reads well", () => {
  const sparse = [1];
  sparse[4e9] = 2;
  const cases: [unknown, string][] = [
    [-0, "-0"],
    [5n, "5n"],
    [Symbol("s"), "Symbol(s)"],
    [null, "null"],
    [undefined, "undefined"],
    [sparse, "[1, <3999999999 empty items>, 2]"],
    [Object.assign([1], { extra: 2 }), "[1, extra: 2]"],
    [new Map<unknown, number>([["a", 1], [{ id: 1 }, 2]]), 'Map { a: 1, "{ id: 1 }": 2 }'],
    [new Set([1]), "Set [1]"],
    [new WeakMap(), "[entries cannot be listed]"],
    [new Date(0), "1970-01-01T00:00:00.000Z"],
    [new Date(NaN), "Invalid Date"],
    [/a+/gi, "/a+/gi"],
    [new URL("https://u:pw@example.com/a"), "https://u:[REDACTED]@example.com/a"],
    [new Headers({ a: "1", cookie: "x" }), 'Headers { a: "1", cookie: [REDACTED] }'],
    [new Float32Array([1.5]), "Float32Array 4 bytes [1.5]"],
    [Buffer.from("ab"), "Buffer 2 bytes"],
    [new DataView(new ArrayBuffer(3)), "DataView 3 bytes"],
    [async function load() {}, "[AsyncFunction load]"],
    [class Bill {}, "[class Bill]"],
    [(function* () {})(), "[not iterated]"],
    [Object(5), "5"],
    [Object.assign(Object.create(null), { a: 1 }), "{ a: 1 }"],
    [Object.create(Map.prototype), "Map {}"],
    [runInNewContext("({ a: new Map([['b', [1]]]) })"), "{ a: Map { b: [1] } }"],
    [
      new RangeError("x", { cause: 1 }),
      'RangeError { name: "RangeError", message: "x", cause: 1 }',
    ],
    [new DOMException("x", "AbortError"), 'DOMException { name: "AbortError", message: "x" }'],
    [new Promise(() => {}), "Promise <pending>"],
  ];
  assert.deepEqual(cases.map(([value]) => line(value)), cases.map(([, text]) => text));
});

test("a settled promise shows its state", () => {
  const rejected = Promise.reject(1);
  rejected.catch(() => {});
  assert.match(line(rejected), /<rejected>/);
  assert.equal(line(Promise.resolve(5)), "Promise <fulfilled> { value: 5 }");
});

test("no getter, trap, iterator or toJSON runs", () => {
  let runs = 0;
  const spy = () => void runs++;
  const proxy = new Proxy({}, new Proxy({}, { get: spy }));
  const nosy = Object.defineProperties({ toJSON: spy, [Symbol.iterator]: spy }, {
    a: { get: spy, enumerable: true },
    [Symbol.toStringTag]: { get: spy },
    [REPR]: { get: spy },
  });
  const trap = (value: object, ...keys: string[]) => {
    const middle = Object.create(Object.getPrototypeOf(value));
    for (const key of keys) Object.defineProperty(middle, key, { get: spy });
    return Object.setPrototypeOf(value, middle);
  };
  const values = [
    proxy,
    nosy,
    Object.create(proxy),
    new Proxy(spy, new Proxy({}, { get: spy })),
    Promise.resolve(nosy),
    Object.defineProperty([1], 0, { get: spy }),
    trap(new Map([[nosy, 1]]), "size", "entries", "constructor"),
    trap(new Uint8Array(2), "length", "buffer", "byteLength"),
    trap(/a/g, "global", "source"),
    Object.defineProperties(new Error(), { stack: { get: spy }, message: { get: spy } }),
  ];
  assert.match(show({ values }), /a \(accessor\) -> \[Getter\]/);
  for (const value of values) {
    for (const ask of [typeName, ownEntries, isError, kindOf]) ask(value);
    readData(value, "stack");
  }
  assert.equal(runs, 0);
});

test("a cycle is marked and a repeat is not", () => {
  const twice = { n: 1 };
  const value: Record<string, unknown> = { a: twice, b: twice };
  value.self = value;
  assert.equal(line(value), "{ a: { n: 1 }, b: { n: 1 }, self: [Circular: value] }");
  assert.match(show({ a: twice, b: twice }), /b \(Object\) -> same as a\n$/);
});

test("an object can describe itself", () => {
  const custom = Symbol.for("nodejs.util.inspect.custom");
  assert.equal(line({ [REPR]: () => "5 EUR" }), "5 EUR");
  assert.equal(line({ [REPR]: () => ({ password: "abc" }) }), "{ password: [REDACTED] }");
  type Inspect = (value: unknown) => string;
  assert.equal(
    line({ [custom]: (_: number, __: object, inspect: Inspect) => inspect([1]) }),
    "[1]",
  );
  assert.equal(
    line({ [Symbol.for("Deno.customInspect")]: (inspect: Inspect) => inspect(1n) }),
    "1n",
  );
});

test("warnings have their fixed wording", () => {
  class Idle {
    run = () => {};
  }
  const text = show({ idle: new Idle(), deep: { a: { b: 1 } }, namespace, globalThis }, {
    maxDepth: 1,
  });
  assert.match(text, /WARNING: This instance of Idle is empty\n/);
  assert.match(
    text,
    /a \(Object\) -> WARNING: Recursion limit when calling inspect\. Skipping\.\n/,
  );
  assert.equal(
    text.match(/Objects instances of \w+ are ignored due to deep recursion\./g)?.length,
    2,
  );
});

test("values are sorted into kinds, and errors of any realm are errors", () => {
  assert.deepEqual(
    [{}, new Map(), [], new Set(), new Date(), 1, () => {}].map(kindOf),
    ["dict", "dict", "list", "list", "instance", "other", "other"],
  );
  const errors = [runInNewContext("new TypeError('x')"), new DOMException("x"), { message: "x" }];
  assert.deepEqual(errors.map(isError), [true, true, false]);
  assert.equal(readData(errors[1], "message"), "x");
  assert.match(readData(new Error("x"), "stack") as string, /kinds_test/);
});

test("a live request, response and socket stay short", async () => {
  let text = "";
  const server = createServer((req, res) => {
    text = show({ req, res, socket: req.socket, server });
    res.end();
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/a`;
  const headers = { authorization: "Bearer abc123def456" };
  const reply = await new Promise<IncomingMessage>((resolve) =>
    get(url, { headers, agent: false }, resolve)
  );
  await new Promise((resolve) => reply.resume().on("end", resolve));
  await new Promise((resolve) => server.close(resolve));
  const request = new Request(url, { method: "POST", body: "x", headers });
  text += show({ request, response: new Response("x") });
  assert.ok(text.split("\n").length < 45, text);
  assert.match(
    text,
    /url \(string\) -> "\/a"[^]*statusCode \(number\) -> 200[^]*"POST"[^]*status \(number\) -> 200/,
  );
  assert.equal(text.match(/authorization \(string\) -> \[REDACTED\]/g)?.length, 2);
  assert.equal(await request.text(), "x");
});

test("a class with the name of a built-in is not taken for it", () => {
  for (const name of ["Request", "Response", "Event", "Blob"]) {
    const Namesake = { [name]: class {} }[name];
    assert.doesNotMatch(show(new Namesake()), /runtime/, name);
  }
});
