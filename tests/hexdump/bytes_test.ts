import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { toBytes } from "../../src/hexdump/bytes.ts";

const trap = () => assert.fail("the caller's code ran");

test("toBytes reads buffers, views and strings of any realm", () => {
  const { buffer } = Uint8Array.of(0, 0, 0xC3, 0xA9, 0);
  const shared = new SharedArrayBuffer(2);
  new Uint8Array(shared).set([0xC3, 0xA9]);
  const inputs = [
    "é",
    Buffer.from("é"),
    shared,
    buffer.slice(2, 4),
    new Uint16Array(buffer, 2, 1),
    new DataView(buffer, 2, 2),
    runInNewContext("Uint8Array.of(0xC3, 0xA9)"),
    runInNewContext("Uint8Array.of(0xC3, 0xA9).buffer"),
  ];
  for (const input of inputs) assert.deepEqual(toBytes(input), Uint8Array.of(0xC3, 0xA9));
});

test("a detached buffer and its views have no bytes", () => {
  const buffer = new ArrayBuffer(8);
  const inputs = [buffer, new Uint8Array(buffer, 2), new DataView(buffer, 2)];
  structuredClone(buffer, { transfer: [buffer] });
  for (const input of inputs) assert.equal(toBytes(input).length, 0);
});

test("toBytes runs no getter of a subclass", () => {
  class Bytes extends Uint8Array {}
  class Memory extends ArrayBuffer {}
  class View extends DataView<ArrayBuffer> {}
  for (const input of [new Bytes(2), new Memory(2), new View(new ArrayBuffer(2))]) {
    for (const key of ["length", "buffer", "byteLength", "byteOffset", "constructor"]) {
      Object.defineProperty(Object.getPrototypeOf(input), key, { get: trap });
    }
    assert.deepEqual(toBytes(input), new Uint8Array(2));
  }
});

test("toBytes refuses anything else without touching it", () => {
  const proxy = new Proxy(new Uint8Array(1), { get: trap, getPrototypeOf: trap });
  for (const input of [null, undefined, 7, [1], proxy, Object.create(ArrayBuffer.prototype)]) {
    assert.throws(() => toBytes(input), { name: "TypeError", message: /expected an ArrayBuffer/ });
  }
});
