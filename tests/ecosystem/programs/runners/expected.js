import { test } from "node:test";

function fail() {
  throw new Error("known");
}

test("by option", { expectFailure: true }, fail);
test.expectFailure("by method", fail);
test("unexpected", fail);
