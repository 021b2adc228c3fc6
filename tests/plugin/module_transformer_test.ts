// @ts-nocheck: tests are untyped
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { moduleTransformer } from "../../src/plugin/module_transformer.ts";
import { tempDir } from "../support/programs.ts";

const SERVER = { browser: false, production: true, served: false };
const folder = tempDir();
const built = (source: string, name = "a.js", options = {}) =>
  moduleTransformer(options).transform(source, join(folder, name), SERVER)?.code;

test("a wrong option throws at once, and names its key", () => {
  assert.throws(() => moduleTransformer({ sources: true }), /Cannot set sources/);
  assert.throws(() => moduleTransformer({ source: "no" }), /Cannot set source: expected true/);
  assert.throws(() => moduleTransformer({ include: [/a/] }), /Cannot set include: expected a glob/);
});

test("the start is loaded in the module's own format, after a #! line and directives", () => {
  assert.match(
    built("#!/bin/sh\n'use client'\nexport const a = f();"),
    /^#!.*\n'use client';import /,
  );
  assert.match(built("module.exports = () => f();"), /^;require\("[^"]+start_server/);
  assert.doesNotMatch(built("f();", "a.cjs"), /;import /);
});

test("dependencies, raw imports, opted-out and rewritten modules stay as they are", () => {
  const source = "export const f = (a) => a.b;";
  assert.equal(built(source, "node_modules/p/a.js"), undefined);
  assert.match(built(source, "node_modules/p/a.js", { include: "**/p/**" }), /catch/);
  assert.equal(built(source, "a.js?raw"), undefined);
  assert.equal(built(`// xdbg-ignore-file\n${source}`), undefined);
  assert.equal(built(built(source)), undefined);
});

test("a plugin that replaces names in the text finds none in the built-in source", () => {
  const code = built("export const f = () => g(process.env.MODE, __VERSION__);");
  assert.deepEqual(code.match(/process\.env\.MODE|__VERSION__/g), [
    "process.env.MODE",
    "__VERSION__",
  ]);
});
