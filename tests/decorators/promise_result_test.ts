// @ts-nocheck: tests are untyped
import assert from "node:assert/strict";
import { test } from "node:test";
import { runSource } from "../support/programs.ts";

test("a traced function that returns a promise logs that promise's own result", () => {
  const { stderr } = runSource(`import { traced } from "@x/debug";
await traced(function stock() { return new Promise((done) => setTimeout(done, 1, 17)); })();`);
  assert.match(stderr, /<- stock = 17 /);
});
