import assert from "node:assert/strict";
import { test } from "node:test";
import { AsyncContext } from "../../src/runtime/async_context.ts";

test("concurrent calls each keep their own value", async () => {
  const context = new AsyncContext<number>();
  assert.equal(context.get(), undefined);
  const seen = [5, 1].map((ms) =>
    context.run(ms, async () => {
      await new Promise((done) => setTimeout(done, ms));
      return context.get();
    })
  );
  assert.equal(context.get(), undefined);
  assert.deepEqual(await Promise.all(seen), [5, 1]);
});
