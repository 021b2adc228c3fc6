import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { loadKernel } from "../../src/hexdump/kernel.ts";
import { ROOT, run, runSource, testOnce } from "../support/programs.ts";
import { reference } from "./reference.ts";

testOnce("the embedded kernel is built from its source", () => {
  const { code, stderr } = run(join(ROOT, "scripts/build_kernel.mjs"), { args: ["--check"] });
  assert.equal(code, 0, stderr);
});

test("the kernel loads on this runtime", () => {
  assert.equal(typeof loadKernel()?.rows, "function");
});

test("hexdump works without WebAssembly, Buffer or any permission", () => {
  const { stdout, stderr } = runSource(
    `import { hexdump } from "@x/debug/src/hexdump/hexdump.ts";
    Object.assign(globalThis, { WebAssembly: undefined, Buffer: undefined });
    console.log(hexdump(Uint8Array.from(Array(256).keys())));`,
    { permissions: [] },
  );
  assert.equal(stdout, reference(Uint8Array.from(Array(256).keys())) + "\n", stderr);
});
