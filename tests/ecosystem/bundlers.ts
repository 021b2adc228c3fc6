// The plugin in real bundlers: a minified bundle, away from its source, logs what the preload does.
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { tempDir } from "../support/programs.ts";
import { launch, requests } from "./support/launch.ts";
import { project } from "./support/project.ts";
import { BUN, command, DENO, NODE_20, type Runtime } from "./support/runtimes.ts";

const runtimeOf = (bundler: string) => /bun|compile/.test(bundler) ? BUN : NODE_20;

/** Builds an entry of programs/bundled, and copies the output to a folder that has nothing else. */
async function build(bundler: string, entry: string, settings = {}) {
  const source = await project("bundled");
  const args = ["build.js", bundler, `src/${entry}`, JSON.stringify(settings)];
  const { code, stderr } = await launch(await command(runtimeOf(bundler), args), { cwd: source });
  assert.deepEqual({ code, stderr }, { code: 0, stderr: "" });
  const cwd = tempDir();
  cpSync(join(source, "out"), cwd, { recursive: true });
  return {
    source,
    cwd,
    read: (name = "app.mjs") => readFileSync(join(cwd, name), "utf8"),
    run: async (runtime = runtimeOf(bundler), options = {}) =>
      launch(bundler === "compile" ? [join(cwd, "app")] : await command(runtime, ["app.mjs"]), {
        cwd,
        ...options,
      }),
  };
}

async function unbundled(runtime: Runtime, entry: string) {
  const cwd = await project("bundled");
  return launch(await command(runtime, [`src/${entry}`], { preload: true }), { cwd });
}

/** The IDs, bugs and places of a log. Engines differ on the class before a function's name. */
function outline(log: string) {
  const lines = log.match(/START OF .*|File .*|From: .*|Bug: .*/g) ?? [];
  assert.ok(lines.length > 2, log);
  return lines.map((line) => line.replace(/ in \w+\./, " in "));
}

for (const bundler of ["esbuild", "rollup", "webpack", "vite", "bun", "compile"]) {
  test(`${bundler}: the blocks are those of the source, and unused code is gone`, async () => {
    const built = await build(bundler, "main.js");
    const [{ log, code }, expected] = await Promise.all([
      built.run(),
      unbundled(runtimeOf(bundler), "main.js"),
    ]);
    assert.equal(code, expected.code);
    assert.deepEqual(outline(log), outline(expected.log));
    assert.match(log, /value: order\.customer\.address -> undefined/);
    assert.match(log, /local: left \(number\) -> 0/);
    assert.match(log, /#coupon \(string\) -> "WINTER"/);
    assert.match(log, /local: this \(Cart\)/);
    if (bundler === "compile") return;
    assert.doesNotMatch(built.read(), /SHAKEN|unusedFunction|UnusedClass/);
    assert.ok(!built.read().includes(dirname(built.source)), "a path of the build machine");
  });
}

for (const bundler of ["esbuild", "webpack", "bun"]) {
  test(`${bundler}: its source map leads to the line and column that were written`, async () => {
    const built = await build(bundler, "main.js", { map: true });
    const code = built.read();
    const above = code.slice(0, code.indexOf(".customer.address.zip") + 18).split("\n");
    const map = new TraceMap(built.read("app.mjs.map"));
    const found = originalPositionFor(map, { line: above.length, column: above.at(-1)!.length });
    assert.match(found.source!, /src\/cart\.js$/);
    assert.deepEqual([found.line, found.column], [12, 37]);
    const mapped = await built.run(undefined, { env: { NODE_OPTIONS: "--enable-source-maps" } });
    const expected = await unbundled(runtimeOf(bundler), "main.js");
    assert.deepEqual(outline(mapped.log), outline(expected.log));
  });
}

test("a bundle runs on Deno, and under the preload is not rewritten again", async () => {
  const built = await build("esbuild", "main.js");
  const expected = outline((await built.run()).log);
  assert.deepEqual(outline((await built.run(DENO)).log), expected);
  const preloaded = await command(NODE_20, ["out/app.mjs"], { preload: true });
  const { log, stderr } = await launch(preloaded, { cwd: built.source });
  assert.deepEqual(outline(log), expected);
  assert.doesNotMatch(stderr, /loads unchanged/);
});

test("without leave to read the bundle, the frames come from the captures", async () => {
  const { cwd } = await build("esbuild", "main.js");
  const [deno] = await command(DENO, []);
  const flags = ["--allow-write", "--allow-env", "--no-prompt"];
  const { stderr: log } = await launch([deno, "run", ...flags, "app.mjs"], { cwd });
  assert.match(log, /File "src\/tax\.cjs", line 4, in tax\n[^]*From: src\/main\.js 9 invoice/);
  assert.doesNotMatch(log, /File "[^"\n]*app\.mjs/);
});

test("a crash in a top-level declaration has that frame", async () => {
  const { log } = await (await build("esbuild", "declared.js")).run();
  assert.deepEqual(outline(log), outline((await unbundled(NODE_20, "declared.js")).log));
});

test("a browser's build has no source unless asked, and exclude leaves a file alone", async () => {
  const statement = "const rate = region.rates.standard";
  const page = await build("esbuild", "main.js", { browser: true });
  assert.ok(!page.read().includes(statement));
  assert.match((await page.run()).log, /line 4, in tax\n +local: amount \(number\) -> 120/);
  const options = { source: true, exclude: ["src/cart.js"] };
  const asked = (await build("esbuild", "main.js", { browser: true, options })).read();
  assert.ok(asked.includes(statement));
  assert.ok(!asked.includes("src/cart.js"));
});

for (const bundler of ["esbuild", "bun"]) {
  test(`${bundler}: TypeScript, JSX and a decorator, failing in a dependency`, async () => {
    const { stdout, log } = await (await build(bundler, "typed.tsx")).run();
    assert.equal(stdout, '{"tag":"li","children":[4]}\ncaught\n');
    const calls = ["29, in <module>", "25, in render", "18, in Menu.row"];
    // As under the preload, Bun's stack of this error lacks the callers.
    assert.deepEqual(
      log.match(/File .*/g),
      calls.slice(bundler === "bun" ? -1 : 0).map((call) => `File "src/typed.tsx", line ${call}`),
    );
    assert.match(log, /input \(Object\) ->[^]*"free"/);
  });
}

test("a bundled server logs a failed request", async () => {
  const built = await build("esbuild", "server.js");
  const { responses, log } = await built.run(NODE_20, { visit: requests("/orders/377", "/") });
  assert.equal(responses[0].status, 500);
  assert.match(
    log,
    /File "src\/server\.js", line 8, [^]*File "src\/cart\.js", line 12, in Cart\.add/,
  );
  assert.match(log, /value: order\.id -> 377/);
  assert.match(log, /\/orders\/377/);
});

test("programs that read or evaluate a function's text still work", async () => {
  const { stdout } = await (await build("bun", "elysia.js")).run();
  assert.equal(stdout, 'Ada text/plain\nBo\n{"got":"A"}\n42\n');
});
