import assert from "node:assert/strict";
import { test } from "node:test";
import { runSource } from "../support/programs.ts";

// Each case has an error of its own. `report` stands for a helper, which no `catch` is known to call.
const PROGRAM = `import { errorReport } from "@x/debug";
const turn = () => new Promise((resolve) => setImmediate(resolve));
const results = {};
let shared, seen;
async function load(user) { await null; throw shared; }
function report(who, error) {
  const { scopes, warnings } = errorReport(error);
  seen.push([who, warnings ? "in doubt" : scopes.find((one) => one.function === "load")?.variables.user]);
}
const direct = { exception: report };
async function late(user, gate) { try { await load(user); } catch (error) { await gate; report(user, error); } }
async function prompt(user) { try { await load(user); } catch (error) { report(user, error); } }
async function itself(user, gate) { try { await load(user); } catch (error) { await gate; direct.exception(user, error); } }
async function stores(user, list) { try { await load(user); } catch (error) { list.push(error); } }
async function around(first, ...others) {
  let open;
  const waiting = first("ann", new Promise((resolve) => open = resolve));
  for (const other of others) { await turn(); await other("bob"); }
  open();
  await waiting;
}
for (const [name, run] of Object.entries({
  async inTurn() { await late("ann", turn()); await late("bob", turn()); },
  overtaken: () => around(late, prompt),
  overtakenByDirect: () => around(late, itself),
  direct: () => around(itself, itself),
  crowd: () => around(late, ...Array(20).fill((user) => stores(user, []))),
  async stored() {
    const list = [];
    await stores("ann", list);
    await prompt("bob");
    await turn();
    report("ann", list[0]);
  },
})) {
  shared = new Error(name);
  seen = results[name] = [];
  await run();
}
console.log(JSON.stringify(results));`;

test("a late report of a shared error shows its own throw, or says that it is in doubt", () => {
  const { stdout, stderr } = runSource(PROGRAM, { preload: true });
  assert.equal(stderr, "");
  assert.deepEqual(JSON.parse(stdout), {
    inTurn: [["ann", "ann"], ["bob", "bob"]],
    overtaken: [["bob", "in doubt"], ["ann", "in doubt"]],
    overtakenByDirect: [["bob", "bob"], ["ann", "in doubt"]],
    direct: [["bob", "bob"], ["ann", "ann"]],
    crowd: [["ann", "in doubt"]],
    stored: [["bob", "bob"], ["ann", "in doubt"]],
  });
});
