import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { createContext, runInContext } from "node:vm";
import { transformSync } from "esbuild";
import { ROOT } from "../support/programs.ts";

test("the host services work where there is no process", () => {
  const lines: string[] = [];
  const page = createContext({ console: { error: (_: string, text: string) => lines.push(text) } });
  // deno-lint-ignore no-explicit-any
  const loaded: Record<string, any> = {};
  function load(file: string) {
    if (loaded[file]) return loaded[file];
    const source = readFileSync(join(ROOT, "src/runtime", file), "utf8");
    const options = { loader: "ts", format: "cjs", define: { "import.meta": "{}" } } as const;
    const { code } = transformSync(source, options);
    const module = { exports: {} };
    runInContext(`(module, require) => {${code}\n}`, page)(module, load);
    return loaded[file] = module.exports;
  }
  load("./console_streams.ts").consoleStream("stderr").write("100%\n");
  assert.deepEqual(lines, ["100%"]);
  load("./lifecycle.ts").onExit(() => {});
  load("./uncaught.ts").onUncaught(() => {})();
  assert.equal(load("./system_info.ts").systemInfo().os, null);
  assert.match(load("./loaded_modules.ts").loadedModules().note, /does not list/);
  runInContext("globalThis.mine = 1", page);
  assert.ok(load("./added_globals.ts").addedGlobalNames().includes("mine"));
  const context = new (load("./async_context.ts").AsyncContext)();
  assert.deepEqual([context.run(1, () => context.get()), context.get()], [1, undefined]);
});
