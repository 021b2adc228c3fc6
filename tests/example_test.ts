// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, run, tempDir } from "./support/programs.ts";

test("the example reads an executable and an archive, and fails on their cut-off copies", () => {
  const cwd = tempDir();
  execFileSync("tar", ["-cf", join(cwd, "a.tar"), "-C", ROOT, "LICENSE", "mod.ts"]);
  for (const [args, whole] of [[[], /executable/], [["a.tar"], /tar archive of 2 members/]]) {
    const { stdout, stderr, code } = run(join(ROOT, "examples/read_binary.ts"), {
      cwd,
      args,
      preload: true,
    });
    assert.equal(code, 0, stderr);
    assert.match(stdout.match(/whole: .*/)[0], whole);
    assert.match(stdout, /\[hexdump\][^]*\[trace\][^]*START OF EXCEPTION[^]*^RangeError/m);
    assert.match(stdout, /^ {6}local: isTar \(boolean\)/m);
  }
});
