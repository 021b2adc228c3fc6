import assert from "node:assert/strict";
import { test } from "node:test";
import { debugProxy, repr } from "../../mod.ts";
import { logOf, occurrences, steady } from "../support/logs.ts";
import { runSource } from "../support/programs.ts";

class Account {
  #balance = 1;
  get balance() {
    return this.#balance;
  }
  set balance(value) {
    this.#balance = value;
  }
  add(amount: number) {
    if (amount < 0) throw new RangeError("negative");
    this.#balance += amount;
    return this;
  }
  login(_user: string, password: string) {
    return `sent ${password}`;
  }
  async load(id: number) {
    return await id;
  }
}

test("reads, writes, deletes, calls and errors are logged", async () => {
  const log = await logOf(async () => {
    const account = debugProxy(new Account());
    account.balance = 5;
    assert.equal(account.add(1).balance, 6);
    assert.throws(() => account.add(-1), RangeError);
    Reflect.deleteProperty(account, "note");
    assert.equal(await account.load(7), 7);
  });
  assert.deepEqual(steady(log).trimEnd().split("\n").map((line) => line.slice(12)), [
    "set balance = 5",
    "call add(1) -> this",
    "get balance -> 6",
    "call add(-1) threw RangeError: negative",
    "delete note",
    "call load(7) -> Promise",
    "call load(7) resolved to 7",
  ]);
});

test("built-in objects still work", async () => {
  await logOf(async () => {
    const list = debugProxy([3, 1]);
    list.push(2);
    assert.equal(list.sort(), list);
    assert.deepEqual([[...list], Array.isArray(list)], [[1, 2, 3], true]);
    assert.equal(JSON.stringify(list), "[1,2,3]");
    assert.deepEqual([...debugProxy(new Map()).set(1, 2)], [[1, 2]]);
    assert.equal(debugProxy(new Set([1])).size, 1);
    assert.equal(+debugProxy(new Date(5)), 5);
    assert.equal("aba".replace(debugProxy(/a/g), "c"), "cbc");
    const bytes = debugProxy(new Uint8Array(2));
    bytes[1] = 7;
    assert.deepEqual([...bytes.subarray(1)], [7]);
    const url = debugProxy(new URL("http://localhost/a"));
    url.pathname = "/b";
    assert.equal(`${url}`, "http://localhost/b");
    assert.equal(await debugProxy(Promise.resolve(4)), 4);
    await assert.rejects(async () => await debugProxy(Promise.reject(new Error("no"))), /no/);
  });
});

test("frozen and sealed objects work, and their calls are logged", async () => {
  const log = await logOf(() => {
    for (const fix of [Object.freeze, Object.seal] as (<T>(value: T) => T)[]) {
      const proxy = debugProxy(fix({ size: 1, twice: (n: number) => n * 2 }));
      assert.equal(proxy.twice(2), 4);
      assert.deepEqual(Object.keys({ ...proxy }), ["size", "twice"]);
      assert.equal(Reflect.set(proxy, "other", 1), false);
    }
    assert.equal(Object.freeze(debugProxy({ one: () => 1 })).one(), 1);
  });
  assert.equal(occurrences(log, "call twice(2) -> 4"), 2);
  assert.equal(occurrences(log, "set other = 1 (refused)"), 2);
});

test("functions and classes keep their identity and behaviour", async () => {
  const log = await logOf(() => {
    const Watched = debugProxy(Account);
    class Savings extends Watched {}
    assert.ok(new Watched() instanceof Account && new Account() instanceof Watched);
    assert.ok(new Savings().add(1) instanceof Savings);
    const account = debugProxy(new Account());
    assert.ok(account instanceof Account && account.constructor === Account);
    assert.equal(account.add, account.add);
    assert.equal(debugProxy(Math.max).call(null, 1, 2), 2);
    assert.equal(debugProxy([repr])[0], repr);
  });
  assert.match(log, /new Account\(\) -> Account/);
  assert.match(log, /call max\(1, 2\) -> 2/);
});

test("secrets are masked by key, first argument and parameter name", async () => {
  const log = await logOf(() => {
    const settings = debugProxy({ password: "" });
    settings.password = "hunter2";
    assert.equal(settings.password, "hunter2");
    assert.equal(debugProxy(new Map()).set("token", "hunter2").get("token"), "hunter2");
    debugProxy(new Account()).login("root", "hunter2");
  });
  assert.doesNotMatch(log, /hunter2/);
  assert.match(log, /call set\("token", \[REDACTED\]\)/);
});

test("logging runs no getter, and shows a proxy as its target", async () => {
  let reads = 0;
  const inner = Object.defineProperty({}, "n", { get: () => ++reads, enumerable: true });
  const log = await logOf(() => {
    assert.equal(debugProxy({ inner }).inner, inner);
    assert.equal(repr({ list: debugProxy([1]) }), "{ list: [1] }");
  });
  assert.deepEqual([reads, occurrences(log, "\n")], [0, 1]);
});

test("it is silent when logging is off", async () => {
  const work = () => assert.equal(debugProxy(new Account()).add(1).balance, 2);
  assert.equal(await logOf(work, { ENABLED: false }), "");
});

test("a handled rejection stays handled, and an unhandled one still ends the program", () => {
  const { code, stdout } = runSource(`import { debugProxy } from "@x/debug";
    const api = debugProxy({ async a() { throw 1; }, b: () => Promise.reject(new Error("b")) });
    await api.a().catch(() => {});
    await api.b().catch(() => {});
    await new Promise((resolve) => setTimeout(resolve, 5));
    console.log("alive");
    api.b();`);
  assert.deepEqual([code, stdout], [1, "alive\n"]);
});

test("a constructor's arguments are masked by its parameters, or by those it inherits", async () => {
  class Client {
    constructor(_user: string, password: string) {
      void password;
    }
  }
  class Pool extends Client {}
  const log = await logOf(() => {
    for (const Class of [Client, Pool]) new (debugProxy(Class))("ann", "hunter2");
  });
  assert.equal(occurrences(log, '("ann", [REDACTED])'), 2, log);
  assert.doesNotMatch(log, /hunter2/);
});
