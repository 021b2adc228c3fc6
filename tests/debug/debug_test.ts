// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Debug, hexdump } from "../../mod.ts";
import { logOf, steady } from "../support/logs.ts";
import { tempDir } from "../support/programs.ts";

test("inspects an instance as the log format shows it", async () => {
  class Order {
    id = 7;
    token = "abcdefgh";
    tags = ["gift"];
    notes = new Map();
    raw = new Uint8Array([72, 105]);
  }
  assert.equal(
    steady(await logOf(() => Debug.debugClass(new Order()))),
    `L [instance of Order] (Order) ->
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

test("gives each warning in its fixed words", async () => {
  const log = await logOf(() => {
    Debug.debugDict([1]);
    Debug.debugListorTuple({ a: 1 });
    Debug.debugClass(5);
    Debug.debugClass(new class Hollow {}());
    Debug.debugDict({ a: { b: { c: { d: 1 } } }, world: globalThis });
    Debug.debugListorTuple(new Set(), "bag");
    Debug.inspectLocals({ a: 1 }, ["a", "x", "y"]);
  }, { MAX_RECURSION: 2 });
  for (
    const text of [
      "Attempting to call debugDict on something that is not a dict.\n    It is of type Array.",
      "Attempting to call debugListorTuple on something that is not a list or tuple.",
      "Attempting to call 'debugClass' on object of type number (Not a class)",
      "This instance of Hollow is empty",
      "Recursion limit when calling debugDict. Skipping.",
      "Objects instances of ",
      "bag (Set) is empty",
      "2 variables not assigned: x, y",
    ]
  ) assert.ok(log.includes(`WARNING: ${text}`), text);
  assert.match(log, /^ {2}local: a \(number\) -> 1$/m);
});

test("shows the globals that the program added, and no others", async () => {
  globalThis.addedByProgram = 3;
  const log = await logOf(() => Debug.inspectGlobals());
  delete globalThis.addedByProgram;
  assert.match(log, /global: addedByProgram \(number\) -> 3/);
  assert.doesNotMatch(log, /global: (fetch|Array|process) /);
});

test("lists modules, or says what it cannot list", async () => {
  assert.match(await logOf(() => Debug.inspectModules()), /modules\(\):\n {4}\S/);
});

test("tells its caller's place", function locate() {
  const info = Debug.getFrameInfo();
  assert.equal(info.context, "const info = Debug.getFrameInfo();");
  assert.match(info.function, /locate$/);
  assert.equal(readFileSync(info.file, "utf8").split("\n")[info.line - 1].trim(), info.context);
});

test("returns and logs a hexdump, and warns about bad input", async () => {
  const log = await logOf(() => {
    assert.equal(Debug.hexdump("Hi"), hexdump("Hi"));
    assert.equal(Debug.hexdump(5), null);
    assert.equal(Debug.hexdump("Hi", { cols: 99 }), null);
    Debug.hexdump(new Uint8Array(160));
  }, { MAX_ITEMS: 3 });
  assert.match(log, /2 bytes\n {4}Offset.*\n {4}00000000 {2}48 69/);
  assert.equal(log.match(/WARNING: /g).length, 2);
  assert.match(log, /00000020 .*\n.*raise MAX_ITEMS\]\n$/);
});

test("dumps bytes, or their ASCII-only hexdump, to a file", () => {
  const [bytes, folder] = [new Uint8Array([65, 0xe9]), tempDir()];
  Debug.bindump(bytes, join(folder, "new/a.bin"));
  Debug.bindump(bytes, join(folder, "a.txt"), true);
  assert.deepEqual([...readFileSync(join(folder, "new/a.bin"))], [65, 0xe9]);
  assert.match(readFileSync(join(folder, "a.txt"), "utf8"), /41 E9 +A\.\n$/);
});

test("no logging call throws or runs a trap, whatever it is given", async () => {
  const revoked = Proxy.revocable({}, {});
  revoked.revoke();
  let traps = 0;
  const spy = new Proxy({}, new Proxy({}, { get: () => void traps++ }));
  const log = await logOf(() => {
    for (const value of [revoked.proxy, spy, undefined, null, Symbol("s"), Object.create(null)]) {
      for (const method of ["debugLog", "inspect", "debugDict", "debugListorTuple", "debugClass"]) {
        Debug[method](value, value);
      }
      Debug.debugException(value, { locals: value });
      Debug.debugException(Object.assign(new Error("e"), { errors: value, cause: value }));
      Debug.inspectLocals(value);
    }
  });
  assert.equal(traps, 0);
  assert.equal(log.match(/START OF EXCEPTION/g).length, 12);
});
