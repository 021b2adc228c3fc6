// Runs every benchmark file, each in a process of its own, on Deno and on Bun.
// Usage: npm run bench -- [--runtime deno|bun]... [part of a file name]...
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import process from "node:process";
import { parseArgs } from "node:util";
import { withBinaries } from "./binaries.mjs";

const FLAGS = { deno: ["run", "-A"], bun: ["run"] };

const { values, positionals } = parseArgs({
  options: { runtime: { type: "string", multiple: true, default: Object.keys(FLAGS) } },
  allowPositionals: true,
});
const files = readdirSync("bench")
  .filter((name) => name.endsWith("_bench.ts"))
  .filter((name) => positionals.length === 0 || positionals.some((part) => name.includes(part)));

const env = withBinaries(process.env);
for (const runtime of values.runtime) {
  console.log(`\n== ${runtime} ==`);
  for (const file of files) {
    const args = [...FLAGS[runtime], "bench/measure.ts", file];
    if (spawnSync(runtime, args, { stdio: "inherit", env }).status !== 0) process.exitCode = 1;
  }
}
