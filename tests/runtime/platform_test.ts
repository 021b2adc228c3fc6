import assert from "node:assert/strict";
import { test } from "node:test";
import { runSource, RUNTIME } from "../support/programs.ts";

test("knows its runtime, and reads the environment only where that is permitted", () => {
  const { stdout, stderr } = runSource(
    `import { readEnv, runtime } from "@x/debug/src/runtime/platform.ts";
     console.log(runtime, readEnv("OPEN"), readEnv("SHUT"));`,
    { env: { OPEN: "a", SHUT: "b" }, permissions: ["--allow-env=OPEN"] },
  );
  assert.equal(stdout, `${RUNTIME} a ${RUNTIME === "deno" ? "undefined" : "b"}\n`, stderr);
});
