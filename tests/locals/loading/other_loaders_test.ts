import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import {
  childEnv,
  preloadFlags,
  project,
  ROOT,
  run,
  type RunOptions,
  testOnce,
} from "../../support/programs.ts";

const SHOWN = /local: people \(bigint\) -> 0n/;
const SHARE = "function share(total) { const people = 0n; return total / people; }";

/** Runs the first file, which crashes at its end, with and without the preload. */
function crashAlike(files: Record<string, string>, options: RunOptions) {
  const main = join(project(files), Object.keys(files)[0]);
  const plain = run(main, options);
  const hooked = run(main, { ...options, preload: true });
  assert.match(plain.stderr, /Division by zero/);
  assert.deepEqual([hooked.stdout, hooked.code], [plain.stdout, plain.code], hooked.stderr);
  assert.match(hooked.stderr, SHOWN);
  assert.doesNotMatch(hooked.stderr, /@x\/debug:/);
  return hooked;
}

for (const runtime of ["deno", "node"] as const) {
  testOnce(`on ${runtime}, require loads JSON, addons, cycles and its own extensions`, () => {
    const { stdout } = crashAlike({
      "main.js": `import { share } from "./app.cjs"; share(5n);`,
      "app.cjs": `exports.early = "cycle";
        require.extensions[".note"] = (module) => { module.exports = "note"; };
        console.log(require("./a.json")[0], require("dep").name, require("./a.note"));
        console.log(require("./back.cjs"), __filename in require.cache, Object.keys(module).join());
        try { require("./a.node"); } catch (error) { console.log(error.name); }
        exports.share = ${SHARE};`,
      "back.cjs": `module.exports = require("./app.cjs").early;`,
      "a.json": `["json"]`,
      "a.note": "not code",
      "a.node": "not an addon",
      "node_modules/dep/package.json": `{ "name": "dep" }`,
      "node_modules/dep/index.js": `module.exports = require("./package.json");`,
    }, { runtime });
    assert.match(stdout, /^json dep note\ncycle true .*\n(?!SyntaxError)\w*Error\n$/);
  });

  testOnce(`on ${runtime}, a require hook gets the source as written`, () => {
    const { stdout } = crashAlike({
      "main.cjs": `const load = require.extensions[".js"];
        require.extensions[".js"] = (module, path) => {
          const compile = module._compile;
          module._compile = (source) => compile.call(module, source.replace("LENGTH", source.length), path);
          load(module, path);
        };
        require("./old/bill.js")(5n);`,
      "old/package.json": "{}",
      "old/bill.js": `console.log("LENGTH"); module.exports = ${SHARE};`,
    }, { runtime });
    assert.match(stdout, /^\d+\n$/);
  });
}

testOnce("on Deno, an ES module that is both imported and required runs once", () => {
  const { stdout } = crashAlike({
    "main.js": `import { createRequire } from "node:module";
      import { share } from "./bill.mjs";
      console.log(createRequire(import.meta.url)("./bill.mjs").share === share);
      share(5n);`,
    "bill.mjs": `console.log("runs"); export ${SHARE}`,
  }, { runtime: "deno" });
  assert.equal(stdout, "runs\ntrue\n");
});

testOnce("on Deno, CommonJS has variables beside a load hook of the program's", () => {
  crashAlike({
    "main.cjs":
      `require("node:module").registerHooks({ load: (url, context, next) => next(url, context) });
      require("./bill.cjs")(5n);`,
    "bill.cjs": `module.exports = ${SHARE};`,
  }, { runtime: "deno" });
});

testOnce("on Deno, one file can be imported as text and as bytes", () => {
  const { stdout } = crashAlike({
    "main.js": `import text from "./a.txt" with { type: "text" };
      import bytes from "./a.txt" with { type: "bytes" };
      console.log(text, bytes[0]);
      (${SHARE})(5n);`,
    "a.txt": "A",
  }, { runtime: "deno", flags: ["--unstable-raw-imports"] });
  assert.equal(stdout, "A 65\n");
});

testOnce("on Node, an entry file that only a require hook can load is still required", () => {
  const folder = project({
    "package.json": "{}",
    "locals/package.json": `{ "type": "module" }`,
    "hook.cjs": `require.extensions[".bill"] = require.extensions[".js"];`,
    "main.bill": `console.log(require.main === module);`,
  });
  // The suite's own `--import` would have Node import the entry, with or without the preload.
  buildSync({
    entryPoints: ["register", "loading/node_thread_hooks"].map((name) => ({
      in: join(ROOT, `src/locals/${name}.ts`),
      out: name.replace("loading/", ""),
    })),
    outdir: join(folder, "locals"),
    bundle: true,
    format: "esm",
    platform: "node",
  });
  const args = ["-r", "./hook.cjs", "--import", "./locals/register.js", "main.bill"];
  const env = childEnv({ XDBG_CACHE_DIR: "off" });
  const { stdout, stderr } = spawnSync("node", args, { cwd: folder, env, encoding: "utf8" });
  assert.deepEqual([stdout, stderr], ["true\n", ""]);
});

const MEASURE = `(url, loaded) => url.endsWith("bill.js")
  ? { ...loaded, source: String(loaded.source).replace("LENGTH", String(loaded.source).length) }
  : loaded`;
const BILL = `console.log("LENGTH"); export ${SHARE}`;
const LOADERS = {
  deno: `import module from "node:module";
    module.registerHooks({ load: (url, context, next) => (${MEASURE})(url, next(url, context)) });`,
  node: `import { register } from "node:module"; register("./hooks.js", import.meta.url);`,
};

for (const runtime of ["deno", "node"] as const) {
  testOnce(`on ${runtime}, another loader gets the source as written, in either order`, () => {
    const folder = project({
      "main.js": `const { share } = await import("./bill.js"); share(5n);`,
      "bill.js": BILL,
      "loader.js": LOADERS[runtime],
      "hooks.js":
        `export const load = async (url, context, next) => (${MEASURE})(url, await next(url, context));`,
    });
    const own = preloadFlags(runtime);
    const other = preloadFlags(runtime, pathToFileURL(join(folder, "loader.js")).href);
    for (const flags of [[...own, ...other], [...other, ...own]]) {
      const env = { XDBG_CACHE_DIR: "off" };
      const { stdout, stderr } = run(join(folder, "main.js"), { runtime, flags, env });
      assert.equal(stdout, `${BILL.length}\n`, stderr);
      assert.match(stderr, SHOWN);
    }
  });
}

testOnce(
  "on Node, TypeScript that is compiled as tsx does it shows every frame's variables",
  () => {
    const { stderr } = crashAlike({
      "main.cjs": `const esbuild = require(${JSON.stringify(join(ROOT, "node_modules/esbuild"))});
      require.extensions[".ts"] = (module, path) => {
        const { code, map } = esbuild.transformSync(require("node:fs").readFileSync(path, "utf8"), {
          loader: "ts", format: "cjs", minifyWhitespace: true, sourcemap: true, sourcefile: path,
          banner: "__filename=" + JSON.stringify(path) + ";(()=>{", footer: "})()",
        });
        const encoded = btoa(JSON.stringify(JSON.parse(map)));
        module._compile(code + "\\n//# sourceMappingURL=data:application/json;base64," + encoded, path);
      };
      require("./bill.ts");`,
      "bill.ts":
        `#!/usr/bin/env tsx\ntype A = {\n  a: 1;\n};\n${SHARE}\nconst amount = 5n;\nshare(amount);`,
    }, { runtime: "node" });
    assert.match(stderr, /"bill\.ts", line 7, .*local: amount .*"bill\.ts", line 5, in share/s);
  },
);
