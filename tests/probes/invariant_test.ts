import assert from "node:assert/strict";
import { test } from "node:test";
import { invariant } from "../../mod.ts";
import { runSource } from "../support/programs.ts";

const PROGRAM = `import { catchAndLog, Debug, invariant, traced } from "@x/debug";
function withdraw(balance: number) {
  const left = balance - 9;
  invariant(left >= 0, () => "overdrawn");
}
const positive = (n: number) => invariant(n > 0);
class Account { @catchAndLog() @traced pay() { withdraw(4); } }
new Account().pay();
const tell = (e: any) => console.log(e.message, /main.ts:(\\d+)/.exec(e.stack)![1], !/probes/.test(e.stack));
try { positive(0); } catch (error) { tell(error); }
Debug.setConfig({ ENABLED: false });
try { withdraw(1); } catch (error) { tell(error); }
const other = { invariant: (...args: any[]) => args };
function same(a = other.invariant(0)) { return [a, other.invariant((Math.abs(1), ""), 2), other.invariant(() => {})[0].name]; }
class Field { value = other.invariant(null); static top = other.invariant(0); }
console.log(JSON.stringify([same(), new Field(), other.invariant(0), other.invariant()]));`;

test("a failure is logged once and points at the caller, with and without the preload", () => {
  const ids = [false, true].map((preload) => {
    const { stdout, stderr } = runSource(PROGRAM, { preload });
    assert.deepEqual(stdout.trimEnd().split("\n"), [
      "Invariant failed: n > 0 6 true",
      "Invariant failed: overdrawn (left >= 0) 4 true",
      '[[[0],["",2],""],{"value":[null]},[0],[]]',
    ], stdout + stderr);
    assert.match(stderr, /line 4, in withdraw\n.*\n(?: +[l~].*\n)*Error: Invariant failed: overd/);
    assert.equal(stderr.includes("local: left (number) -> -5"), preload, stderr);
    return stderr.match(/START OF EXCEPTION.*/g);
  });
  assert.equal(ids[0]?.length, 2);
  assert.deepEqual(ids[0], ids[1]);
});

test("a condition that holds narrows its type and makes no message", () => {
  const port = new Map([["http", 80]]).get("http");
  invariant(port !== undefined, () => assert.fail());
  assert.equal(port.toFixed(), "80");
});
