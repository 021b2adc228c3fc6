import assert from "node:assert/strict";
import { test } from "node:test";
import { runSource } from "../support/programs.ts";

test("names what the program added, before the import too, and runs no getter", () => {
  const { stdout, stderr } = runSource(
    `Object.defineProperty(globalThis, "Hidden", { get() { console.log("ran"); } });
     globalThis.early = globalThis.gone = 1;
     delete globalThis.gone;
     void [fetch, crypto, new Response(""), performance, structuredClone];
     const { addedGlobalNames } = await import("@x/debug/src/runtime/added_globals.ts");
     globalThis.late = 2;
     globalThis.fetch = () => {};
     console.log(addedGlobalNames().join());`,
    { permissions: ["--allow-read"] },
  );
  assert.equal(stdout, "Hidden,early,late\n", stderr);
});
