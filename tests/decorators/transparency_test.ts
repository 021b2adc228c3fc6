// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import ts from "typescript";
import { catchAndLog, traced } from "../../mod.ts";
import { logOf } from "../support/logs.ts";
import { project, run, runSource } from "../support/programs.ts";

for (const [name, decorate] of Object.entries({ traced, catchAndLog })) {
  test(`${name} keeps this, private fields, name, length, kind and new`, async () => {
    @decorate
    class Counter {
      #count = 0;
      add(by, _times) {
        return this.#count += by;
      }
      async *watch() {}
    }
    function Point(x) {
      this.x = x;
      this.direct = new.target === Point;
    }
    await logOf(() => {
      const { add, watch } = Counter.prototype;
      assert.deepEqual([new Counter().add(2), add.name, add.length], [2, "add", 2]);
      assert.equal(watch.constructor.name, "AsyncGeneratorFunction");
      assert.ok(new Counter().watch() instanceof watch);
      assert.deepEqual(Object.keys(Counter.prototype), []);
      assert.throws(() => new (decorate(() => {}, name === "traced" ? {} : { rethrow: true }))());
      assert.deepEqual(new (decorate(Point))(1), new Point(1));
    });
  });

  test(`${name} passes values and errors into a generator, and runs no foreign then`, async () => {
    const steps = decorate(function* () {
      try {
        yield yield 1;
      } catch (error) {
        yield `caught ${error}`;
      }
    });
    const thenable = { then: () => assert.fail("ran") };
    await logOf(() => {
      const it = steps();
      const seen = [it.next(), it.next("sent"), it.throw("x"), it.return(9)];
      assert.deepEqual(seen.map((step) => step.value), [1, "sent", "caught x", 9]);
      assert.equal(decorate(() => thenable)(), thenable);
    });
  });

  test(`${name} keeps what other decorators put on a method, in either order`, () => {
    const route = (method) => void (method.route = "/a");
    class Api {
      @decorate
      @route
      inner() {}
      @route
      @decorate
      outer() {}
    }
    assert.deepEqual([Api.prototype.inner.route, Api.prototype.outer.route], ["/a", "/a"]);
  });
}

test("traced returns the very promise that a plain function returned", async () => {
  const shared = Promise.resolve(1);
  await logOf(() => assert.equal(traced(() => shared)(), shared));
});

test("a rejection is unhandled after tracing exactly when it was before", () => {
  const { stdout, stderr } = runSource(`
    import { traced } from "@x/debug";
    import process from "node:process";
    process.on("unhandledRejection", (reason) => console.log(reason.message));
    const late = (text) => new Promise((_, no) => setTimeout(() => no(new Error(text))));
    traced(async () => { throw new Error("async"); })();
    traced(() => late("plain"))();
    traced(async () => { throw new Error("handled"); })().catch(() => {});
    const shared = late("shared");
    shared.catch(() => {});
    traced(() => shared)();`);
  assert.equal(stdout, "async\nplain\n", stderr);
  assert.equal(stderr.match(/START OF EXCEPTION/g).length, 4);
});

test("works under experimentalDecorators", () => {
  const source = `
    import { catchAndLog, traced } from "@x/debug";
    @traced class Bill {
      @catchAndLog({ default: 0n }) share(total, people) { return total / people; }
      @traced({ name: "Size" }) get size() { return 4; }
      @catchAndLog static snap() { throw new Error("snap"); }
    }
    console.log(String(new Bill().share(5n, 0n)), String(new Bill().size), String(Bill.snap()));`;
  const { outputText } = ts.transpileModule(source, {
    compilerOptions: { experimentalDecorators: true, target: "es2022", module: "esnext" },
  });
  const { stdout, stderr } = run(join(project({ "main.js": outputText }), "main.js"));
  assert.equal(stdout, "0 4 undefined\n");
  assert.match(stderr, /-> Bill.share\(total=5n, people=0n\)[^]*<- Size = 4[^]*Error: snap/);
});
