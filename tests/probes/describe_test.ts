import assert from "node:assert/strict";
import { test } from "node:test";
import { debugProxy, describe, traced } from "../../mod.ts";
import { logOf } from "../support/logs.ts";
import { runSource } from "../support/programs.ts";

class Shape {
  password = "hunter2";
  sides: number;
  constructor(sides: number) {
    this.sides = sides;
  }
  get area(): number {
    throw new Error("a getter ran");
  }
}
class Square extends Shape {
  grow() {}
}

test("it gives and logs the type, prototypes and members", async () => {
  const log = await logOf(() => {
    const { type, prototypes, own, inherited } = describe(debugProxy(new Square(4)));
    assert.deepEqual([type, prototypes], ["Square", ["Square", "Shape", "Object"]]);
    assert.deepEqual(own, [
      { name: "password", kind: "property", value: "[REDACTED]" },
      { name: "sides", kind: "property", value: "4" },
    ]);
    assert.deepEqual(inherited.slice(0, 2), [
      { name: "grow", kind: "method", from: "Square" },
      { name: "area", kind: "getter", from: "Shape" },
    ]);
  });
  assert.match(log, /\[describe\] Square\n\s+prototypes: Square -> Shape -> Object\n/);
  assert.match(log, /from Shape: area \(getter\)/);
});

test("a function has its signature and masked source, under any decorator", async () => {
  async function load(id: number, token = "hunter2") {
    return await [id, token];
  }
  await logOf(() => {
    const { signature, source } = describe(traced(load));
    assert.equal(signature, 'async function load(id, token = "[REDACTED]")');
    assert.match(source!, /REDACTED[^]*return await/);
    assert.equal(describe(Square).signature, "class Square(sides)");
    const native = describe(Math.max);
    assert.deepEqual([native.signature, native.source], ["function max(...)", undefined]);
  });
});

test("primitives, foreign proxies and huge arrays are safe, and off means silent", async () => {
  const log = await logOf(() => {
    assert.deepEqual(describe(null), { type: "null", prototypes: [], own: [], inherited: [] });
    assert.deepEqual(describe(1).prototypes, ["Number", "Object"]);
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    assert.equal(describe(proxy).type, "Proxy");
    assert.deepEqual(describe(Object.create(proxy)).prototypes, ["Proxy"]);
    const { own, inherited, omitted } = describe(new Uint8Array(10_000_000));
    assert.deepEqual([own.length, inherited.length, omitted?.own], [5, 5, 9_999_995]);
  }, { ENABLED: false, MAX_ITEMS: 5 });
  assert.equal(log, "");
});

test("the preload's code shows in neither source nor signature", () => {
  const program = `import { Debug, describe } from "@x/debug";
    function sum(limit: number, step = (n: number) => n + 1) {
      let total = 0, last = total;
      for (let i = 0; i < limit; i = step(i)) {
        if (i === 1) continue;
        else if (/[}]/.test(\`\${last = i}\`)) Debug.inspectLocals();
        try { total += i; } catch (error) { throw error; } finally { last++; }
      }
      return total + last;
    }
    const { source, signature } = describe(sum);
    console.log(JSON.stringify([source, signature, sum(5), eval("(" + source + ")")(5)]));`;
  const { stdout, stderr } = runSource(program, { preload: true });
  assert.doesNotMatch(stdout + stderr, /\$xd_/);
  const [source, signature, expected, actual] = JSON.parse(stdout);
  assert.match(signature, /^function sum\(limit, step = \(n\) ?=>/);
  assert.equal(source.match(/\btry\b/g).length, 1);
  assert.equal(actual, expected);
});
