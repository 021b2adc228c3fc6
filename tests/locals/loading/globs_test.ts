import assert from "node:assert/strict";
import process from "node:process";
import { test } from "node:test";
import { globMatcher } from "../../../src/locals/loading/globs.ts";

test("globs match whole names, folders and choices", () => {
  const cases: [string | undefined, string, boolean][] = [
    ["/app/*.ts", "/app/a.ts", true],
    ["/app/*.ts", "/app/lib/a.ts", false],
    ["/app/**/a.ts", "/app/a.ts", true],
    ["/app/lib", "/app/lib/a.ts", true],
    ["/app/lib/", "/app/library/a.ts", false],
    ["*.gen.ts", "/app/a.gen.ts", true],
    ["/none, **/?.{js,ts}", "/app/a.ts", true],
    ["/app/(é)/[id]+{.ts", "/app/(é)/[id]+{.ts", true],
    ["/a.ts", "/axts", false],
    ["./src/**", `${process.cwd()}/src/a.ts`, true],
    [" , ", "/app/a.ts", false],
    [undefined, "/app/a.ts", false],
  ];
  for (const [globs, path, matches] of cases) {
    assert.equal(globMatcher(globs)(path), matches, globs);
  }
});
