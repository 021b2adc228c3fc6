// The oldest, newest and troublesome versions of each runtime, and what the preload owes on each.
import assert from "node:assert/strict";
import { assertSame, assertVariable } from "./comparison.ts";
import type { Outcome } from "./launch.ts";
import { BUN, DENO, NODE_24, type Runtime } from "./runtimes.ts";

export interface Version extends Runtime {
  /** The modules that show variables. Where that is not all, one line on stderr says so. */
  variables: "all" | "esm" | "none";
  /** It has no `--preload`, so `xdbg run` starts the program. */
  lacksPreload?: boolean;
}

export const VERSIONS: Version[] = [
  { name: "deno", version: "2.1.0", variables: "none", lacksPreload: true },
  { name: "deno", version: "2.8.0", variables: "none" },
  { name: "deno", version: "2.8.3", variables: "all" },
  { ...DENO, variables: "all" },
  { name: "bun", version: "1.2.0", variables: "esm" },
  { name: "bun", version: "1.2.23", variables: "esm" },
  { name: "bun", version: "1.3.14", variables: "esm" },
  { name: "bun", version: "1.4.5", variables: "esm" },
  { ...BUN, variables: "all" },
  { name: "node", version: "20.16.0", variables: "all" },
  { name: "node", version: "22.2.0", variables: "all" },
  { name: "node", version: "22.17.0", variables: "all" },
  { name: "node", version: "24.5.0", variables: "all" },
  { ...NODE_24, variables: "all" },
  { name: "node", version: "26.10.0", variables: "all" },
];

const NOTICE = /^@x\/debug: .*\n/gm;

/**
 * Asserts that the preload changed nothing, and either logged `variable` or stepped aside with one
 * line. `commonJs` says that the variable is in a CommonJS file.
 */
export function assertAsPromised(
  version: Version,
  [preloaded, plain]: Outcome[],
  { variable, commonJs = false }: { variable: string; commonJs?: boolean },
) {
  if (version.variables === "all" || version.variables === "esm" && !commonJs) {
    assertSame(preloaded, plain);
    return assertVariable(preloaded, plain, variable);
  }
  const notices = preloaded.stderr.match(NOTICE) ?? [];
  assert.equal(notices.length, 1, preloaded.stderr);
  assert.match(notices[0], new RegExp(`upgrade to ${version.name} \\d+\\.\\d+`, "i"));
  assertSame({ ...preloaded, stderr: preloaded.stderr.replace(NOTICE, "") }, plain);
  assert.match(preloaded.log, /^Traceback/m);
  assert.ok(!preloaded.log.includes(`local: ${variable}`), "This version does give variables");
}
