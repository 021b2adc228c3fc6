// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { test } from "node:test";
import { basicConfig, dbg, Debug, MemoryFileSystem } from "../../mod.ts";
import { logOf, steady } from "../support/logs.ts";
import { runSource } from "../support/programs.ts";

const logged = async (work) => steady(await logOf(work));

test("a name may be a keyword, and further arguments become fields", async () => {
  const { debugLog } = Debug;
  assert.equal(
    await logged(() => {
      debugLog("up", { name: "boot" });
      debugLog("up", { port: 80 });
      debugLog("up", "boot", 1, [2]);
    }),
    'L [boot] up\nL [] up | {"port":80}\nL [boot] up | {"args":[1,[2]]}\n',
  );
  for (const [method, value] of [["inspect", 1], ["debugDict", {}], ["debugListorTuple", []]]) {
    assert.match(await logged(() => Debug[method](value, { name: "n" }, 77)), /\[n\][^]*77/);
  }
  assert.match(await logged(() => dbg("n", 1, 77)), /n: 1, 77/);
  assert.match(await logged(() => Promise.resolve(77).then(dbg)), /ic\| 77/);
});

test("an error among the arguments gives a block, with the message", async () => {
  for (const method of ["debugLog", "debugException", "debugCritical"]) {
    const text = await logged(() => Debug[method]("saving", new RangeError("full")));
    assert.match(text, /\[RangeError\] saving\n[^]*RangeError: full/);
  }
  assert.match(await logged(() => Debug.debugException(new Error("x"), "saving")), /\] saving\n/);
});

test("a secret's name masks the value in every method that takes a name", async () => {
  const secret = ["open", "sesame"].join(" ");
  const text = await logged(() => {
    for (const name of ["password", { name: "apiKey" }]) {
      Debug.debugLog(secret, name);
      Debug.debugLog(secret, name, 1);
      Debug.inspect(secret, name);
      Debug.debugDict({ a: secret }, name);
      Debug.debugListorTuple([secret], name);
    }
    dbg("password", secret);
    Debug.debugLog("sesame123", "token");
    Debug.debugLog("user signed in", "auth");
  });
  assert.doesNotMatch(text, /sesame/);
  assert.match(text, /user signed in/);
});

test("keyword arguments work in either spelling", async () => {
  const locals = { kept: 1, other: 2 };
  assert.doesNotMatch(await logged(() => Debug.inspectLocals(locals, { vars: ["kept"] })), /other/);
  const block = await logged(() =>
    Debug.debugException(new Error("x"), { locals, inspect_local_vars: ["kept"] })
  );
  assert.match(block, /local: kept/);
  assert.doesNotMatch(block, /other/);
  assert.doesNotMatch(await logged(() => Debug.inspectLocals(Debug.getFrameInfo())), /column/);
  await logOf(() => {
    const bytes = Uint8Array.of(65, 66);
    assert.equal(Debug.hexdump(bytes, { raw_output: true, start_offset: 1 }).trim(), "42");
    const files = new MemoryFileSystem();
    Debug.setFileSystem(files);
    Debug.bindump(bytes, "/raw", { asString: false });
    Debug.bindump(bytes, "/text", { as_string: true });
    assert.equal(files.readText("/raw"), "AB");
    assert.match(files.readText("/text"), /41 42/);
  });
});

test("an unknown option is named once, and the call is still logged", () => {
  const { stderr } = runSource(`import { Debug } from "@x/debug";
const options: any = { inspectLocls: false, colour: 1 };
for (const text of ["a", "b"]) Debug.debugException(new Error(text), options);`);
  assert.equal(stderr.match(/no option inspectLocls\. Did you mean inspectLocals\?/g).length, 1);
  assert.equal(stderr.match(/no option colour\. It takes locals, /g).length, 1);
  assert.match(stderr, /Error: a\n[^]*Error: b\n/);
});

test("a switch with no argument turns on", async () => {
  await logOf(() => {
    assert.deepEqual([Debug.set_roller_log(), Debug.set_dump_bytes()], [true, true]);
    assert.ok(Debug.getConfig().ROLLER && Debug.getConfig().DUMP_BYTES);
  }, { ROLLER: false, DUMP_BYTES: false });
});

test("only a near miss gets a suggestion", () => {
  assert.throws(() => basicConfig({ levle: 1 }), /Did you mean level\?/);
  assert.throws(() => basicConfig({ colour: 1 }), /no such setting. It takes level, /);
});
