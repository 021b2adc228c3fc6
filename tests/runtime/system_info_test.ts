import assert from "node:assert/strict";
import { test } from "node:test";
import { systemInfo } from "../../src/runtime/system_info.ts";
import { runSource, RUNTIME } from "../support/programs.ts";

test("describes the machine, with sizes in bytes", () => {
  const { runtime, cpuCount, os, memory, network } = systemInfo();
  assert.match(runtime, new RegExp(`^${RUNTIME} \\d+\\.`));
  assert.ok(cpuCount! >= 1 && os);
  assert.ok(memory.usedByProcess! > 1e6 && memory.virtual!.total > memory.usedByProcess!);
  assert.ok(network!.some(({ address, internal }) => internal && address === "127.0.0.1"));
});

test("gives null for exactly what is not permitted", () => {
  const { stdout, stderr } = runSource(
    `import { systemInfo } from "@x/debug/src/runtime/system_info.ts";
     const { os, memory, network } = systemInfo();
     console.log([os, memory.virtual, network].map((fact) => fact === null).join());`,
    { permissions: ["--allow-sys=osRelease"] },
  );
  assert.equal(stdout, RUNTIME === "deno" ? "false,true,true\n" : "false,false,false\n", stderr);
});
