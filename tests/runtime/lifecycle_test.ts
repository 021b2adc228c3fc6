import assert from "node:assert/strict";
import { test } from "node:test";
import { runSource } from "../support/programs.ts";

const PRELUDE = `import { later, onExit } from "@x/debug/src/runtime/lifecycle.ts";
  onExit(() => { throw new Error("a faulty callback"); });
  onExit(() => onExit(() => console.log("bye")));`;

const ENDINGS: Record<string, [string, number]> = {
  "a natural end, which no timer delays": ["later(() => console.log('late'), 60_000);", 0],
  "process.exit": ["process.exit(3);", 3],
  "the runtime's own exit": ["(globalThis.Deno ?? process).exit(4);", 4],
  "a throw": ["setTimeout(() => { throw new Error('x'); });", 1],
  "a rejection": ["Promise.reject(new Error('x'));", 1],
};

for (const [name, [source, expected]] of Object.entries(ENDINGS)) {
  test(`calls back once at ${name}`, () => {
    const { code, stdout } = runSource(PRELUDE + source, { permissions: [] });
    assert.deepEqual({ code, stdout }, { code: expected, stdout: "bye\n" });
  });
}

test("a timer fires unless it is cancelled", () => {
  const { stdout } = runSource(`${PRELUDE}
    const alive = setInterval(() => {}, 1000);
    later(() => console.log("cancelled"), 1)();
    later(() => (console.log("kept"), clearInterval(alive)), 1);`);
  assert.equal(stdout, "kept\nbye\n");
});
