// The preload and the library can be different copies, and one of them the first release.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { rewrite } from "../../src/locals/rewrite/rewrite.ts";
import { project, run } from "../support/programs.ts";

/** Today's store, cut down to what that release's store has and what its library reads. */
const MAIN = `
import { Debug } from "@x/debug";
import { LocalsStore } from "@x/debug/src/captures/locals_store.ts";
const store = new LocalsStore();
globalThis[Symbol.for("@x/debug.locals")] = {
  register(...given) {
    const { caught, offer } = store.register(...given);
    return { caught, offer };
  },
  unitOf: (file) => store.unitOf(file),
  takeOffer: () => store.takeOffer(),
  trailOf(thrown) {
    const { captures, certain, gapAt, dropped } = store.trailOf(thrown);
    return { captures, certain, gapAt, dropped };
  },
};
const { price } = await import("./price.js");
try {
  await price(Promise.resolve(7));
} catch (error) {
  console.log(error.message);
  Debug.debugException(error);
}`;

const PRICE = `
function check(amount, depth) {
  if (depth === 0) throw new RangeError("too dear");
  check(amount, depth - 1);
}
export async function price(pending) {
  const amount = await pending;
  const doubled = amount * 2;
  await check(amount, 120);
}`;

test("rewritten code runs with the first release's store, and its block has the variables", () => {
  const folder = project({ "main.js": MAIN });
  const url = join(folder, "price.js");
  writeFileSync(url, rewrite({ source: PRICE, url, syntax: "js", emitMap: false }).code);
  const { stdout, stderr } = run(join(folder, "main.js"));
  const output = stdout + stderr;
  assert.match(stdout, /^too dear\n/);
  assert.match(output, /local: doubled \(number\) -> 14/);
  assert.match(output, /local: depth \(number\) -> 0/);
  assert.doesNotMatch(output, /could not log/);
});
