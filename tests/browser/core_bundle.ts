// The core in a runtime that has no `Deno`, `Bun`, `process` or `node:` module.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { build } from "esbuild";
import { ROOT, tempDir } from "../support/programs.ts";
import { launch, visit } from "./chromium.ts";

const browser = await launch();
after(() => browser.close());

/** Bundles `source` with `mod.ts`, runs it in a page, and returns the log that it wrote. */
async function logOf(source: string) {
  const contents = `
    import * as x from "./mod.ts";
    const { Debug } = x;
    const fs = new x.MemoryFileSystem();
    Debug.setFileSystem(fs);
    Debug.setDebugFile("/logs/debug.log");
    globalThis.log = (async () => {
      ${source}
      return fs.readText("/logs/debug.log");
    })();`;
  const { outputFiles } = await build({
    stdin: { contents, loader: "ts", resolveDir: ROOT },
    bundle: true,
    platform: "browser",
    target: "es2022",
    write: false,
  });
  const path = join(tempDir(), "page.html");
  writeFileSync(
    path,
    `<!doctype html><meta charset="utf-8"><script>${outputFiles[0].text}</script>`,
  );
  let log = "";
  await visit(browser, path, async (page) => log = await page.evaluate("log"));
  return log;
}

test("logs and inspects, with secrets masked", async () => {
  const log = await logOf(`
    Debug.debugLog("hello", "startup");
    Debug.inspect({ tea: new Map([["cups", 2]]), password: "hunter2", window }, "order");`);
  assert.match(log, /^\d\d\/\d\d\/\d{4}, [\d:]{15} L 0x[\da-f]{8} \[startup\] hello\n/);
  assert.match(log, /cups"? \(number\) -> 2/);
  assert.match(log, /password \(string\) -> \[REDACTED\]/);
  assert.match(log, /ignored due to deep recursion/);
});

test("rolls the log, keeping the newest records", async () => {
  const log = await logOf(`
    Debug.setRollerLines(50);
    for (let at = 0; at < 500; at++) Debug.debugLog("line " + at);`);
  assert.ok(log.trimEnd().split("\n").length <= 50);
  assert.match(log, /line 498\n.*line 499\n$/);
});

test("writes exception and critical blocks", async () => {
  const log = await logOf(`
    function share(total: bigint, people: bigint) { return total / people; }
    try { share(5n, 0n); } catch (error) { Debug.debugException(error, { locals: { bill: 5n } }); }
    Debug.debugCritical(new Error("full", { cause: new TypeError("inner") }));`);
  assert.match(log, /line \d+, in share\nRangeError: Division by zero\n/);
  assert.match(
    log,
    /local: bill \(bigint\) -> 5n\nHint: .*\nBug: .*\n-- END OF EXCEPTION --/,
  );
  assert.match(log, /TypeError: inner\n[^]*system\(\):[^]*-- END OF CRITICAL ERROR --\n$/);
});

test("decorators trace and catch", async () => {
  const log = await logOf(`
    class Bill {
      @x.traced async add(a: number, b: number) { return a + b; }
      @x.catchAndLog({ default: -1n }) share(total: bigint, people: bigint) {
        return total / people;
      }
    }
    await new Bill().add(1, 2);
    Debug.debugLog("got " + new Bill().share(5n, 0n));`);
  assert.match(log, /-> Bill\.add\(a=1, b=2\)\n.*<- Bill\.add = 3/);
  assert.match(log, /people \(bigint\) -> 0n[^]*got -1\n$/);
});

test("dumps bytes, few or many", async () => {
  const log = await logOf(`
    Debug.hexdump(new Uint8Array([72, 105]));
    Debug.debugLog(x.hexdump(new Uint8Array(1 << 20).fill(0xe9)).slice(-76));`);
  assert.match(log, /00000000 {2}48 69 +Hi\n/);
  assert.match(log, /000FFFF0 {2}(E9 ){16} é{16}/);
});

test("a logger writes its level and fields through a handler", async () => {
  const log = await logOf(`
    const logger = x.getLogger("app.db");
    logger.addHandler(new x.FileHandler("/logs/debug.log"));
    x.withContext({ request: 7 }, () => logger.warning("slow query", { ms: 412 }));`);
  assert.match(log, /\[app\.db\] <WARNING> slow query \| \{"request":7,"ms":412\}\n$/);
});
