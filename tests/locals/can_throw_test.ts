import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { GENERATED_PREFIX } from "../../src/captures/code_map.ts";
import { rewrite } from "../../src/locals/rewrite/rewrite.ts";

/** Whether the rewrite adds anything to the one line of a function, which nothing else shares. */
function isWrapped(code: string): boolean {
  const source = `export default (\n${code}\n);`;
  const rewritten = rewrite({ source, url: "/app/one.ts", syntax: "ts", emitMap: false }).code;
  return rewritten.split("\n")[1].includes(GENERATED_PREFIX);
}

const SAFE = [
  "(value) => value",
  "() => -1",
  "(a, b) => a === b || !a",
  "(value) => value == null ? undefined : [value]",
  "(value: unknown) => typeof value === 'string' as boolean",
  "async (id) => ({ id, open: true, close() {} })",
  "function () { return this; }",
  "function (a) { const same = a, pair = [a, same]; if (a) { return pair; } return null; }",
  "function (code) { switch (code) { case 9: case 32: return true; default: break; } }",
];

const UNSAFE = [
  "() => elsewhere",
  "() => typeof elsewhere",
  "(user) => user.name",
  "(a, b) => a + b",
  "(a, b) => a == b",
  "(a, b) => a in b",
  "(a) => a < 1",
  "(a) => -a",
  "(a) => `${a}`",
  "(a) => [...a]",
  "(a) => ({ ...a })",
  "(a) => ({ [a]: 1 })",
  "(a) => ({ [a]() {} })",
  "async (a) => await a",
  "async function* (a) { return a; }",
  "function (a) { const early = late, late = a; }",
  "function (a) { const { b } = a; }",
  "function (a) { using held = a; }",
  "function (a) { { if (a) return; let a; } }",
  "function (a) { switch (1) { case 0: let a; case 1: return a; } }",
  "function (a) { if (a) return undefined; let undefined; }",
  "function (a) { switch (a) { case 1: throw a; } }",
  "class extends Object { constructor() { return this; } }",
  "class extends Object { constructor(early = () => this) {} }",
];

describe("a function's wrapper", () => {
  it("is left out where nothing can throw", () => {
    assert.deepEqual(SAFE.filter(isWrapped), []);
  });

  it("stays where some value would make the function throw", () => {
    assert.deepEqual(UNSAFE.filter((code) => !isWrapped(code)), []);
  });
});
