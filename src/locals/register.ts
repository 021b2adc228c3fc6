/**
 * The preload. It rewrites the program's modules as they load, so that exception blocks show every
 * frame's variables, and it logs a critical block when the program crashes
 * and a block for each request or test that fails.
 *
 * ```sh
 * deno run --preload jsr:@x/debug/register app.ts  # from JSR
 * deno run --preload ./node_modules/@x/debug/dist/src/locals/register.js app.ts
 * bun --preload @x/debug/register app.ts
 * node --import @x/debug/register app.js
 * ```
 *
 * @module
 */
import { installLocalsStore } from "../captures/locals_store.ts";
import { setPreloadProblem } from "../captures/preload_problem.ts";
import { startCrashReports } from "../failures/crash_reports.ts";
import { startRequestReports } from "../failures/request_reports.ts";
import { startTestReports } from "../failures/test_reports.ts";
import { notify } from "../records/failures.ts";
import { runtime, type RuntimeName } from "../runtime/platform.ts";
import { hookBun } from "./loading/bun_plugin.ts";
import { hookDeno } from "./loading/deno_hooks.ts";
import { hookNode } from "./loading/node_hooks.ts";
import { hideRewrite } from "./unseen/hide_rewrite.ts";

const HOOKS: Partial<Record<RuntimeName, () => void>> = {
  deno: hookDeno,
  bun: hookBun,
  node: hookNode,
};

if (installLocalsStore()) {
  try {
    hideRewrite();
    HOOKS[runtime]?.();
  } catch (failure) {
    setPreloadProblem(failure instanceof Error ? failure.message : String(failure));
    notify("automatic locals are off", failure);
  }
  startCrashReports();
  startRequestReports();
  startTestReports();
}
