import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { runSource, tempDir } from "../support/programs.ts";

test("following a log in a legacy code page warns of it by name", () => {
  const path = join(tempDir(), "legacy.log");
  const line = "01/02/2026, 03:04:05:000000 L 0x00000001 [shop] Genève\n";
  writeFileSync(path, Buffer.from(line, "latin1"));
  const follower = new URL("../../src/reader/follower.ts", import.meta.url).href;
  const { stderr } = runSource(
    `import { Follower } from ${JSON.stringify(follower)};
     new Follower(${JSON.stringify(path)}, () => {}).poll();`,
  );
  assert.match(stderr, /legacy\.log has bytes that are not UTF-8/);
});
