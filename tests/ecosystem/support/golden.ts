// Blocks from real frameworks, held as files. `UPDATE_GOLDEN=1` writes them anew, for you to read.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import process from "node:process";

/** Asserts that a log is as `golden/<name>.txt` has it, less its times, ports and path. */
export function assertGolden(name: string, log: string) {
  const steady = log.replace(/^\d\d\/\d\d\/\d{4}, [\d:]+ /gm, "<time> ")
    .replace(/^(Saved: xdbg postmortem \w+) .*/gm, "$1 <log>")
    .replace(/127\.0\.0\.1:\d+/g, "127.0.0.1:<port>")
    .replace(/\w{3}, \d\d \w{3} \d{4} [\d:]+ GMT/g, "<date>");
  const file = new URL(`../golden/${name}.txt`, import.meta.url);
  if (process.env.UPDATE_GOLDEN) writeFileSync(file, steady);
  assert.equal(steady, readFileSync(file, "utf8"));
  for (const block of steady.split(/(?=^-- START)/m)) assert.ok(block.split("\n").length <= 150);
}
