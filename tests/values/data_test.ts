import assert from "node:assert/strict";
import { test } from "node:test";
import { Snapshot } from "../../src/values/snapshot.ts";
import { LIMITS } from "./show.ts";

test("an object in two fields is data twice, and in two variables is named once", () => {
  const home = { city: "Oslo" };
  const entries = Object.entries({ from: home, to: home });
  const snapshot = new Snapshot(LIMITS, "log");
  assert.equal(snapshot.takeData(entries)[1].children?.[0].text, "Oslo");
  assert.equal(snapshot.takeAll(entries)[1].text, "same as from");
});
