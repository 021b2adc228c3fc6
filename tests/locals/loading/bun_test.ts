// Loading on Bun. To try another version, set TEST_BUN to the path of its binary, named `bun`.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import {
  childEnv,
  entryUrl,
  preloadFlags,
  project,
  ROOT,
  RUNTIME,
  tempDir,
} from "../../support/programs.ts";
import { afterTurns } from "../../support/turns.ts";

const BUN = process.env.TEST_BUN ?? "bun";
const OURS = preloadFlags("bun");
const ENV = childEnv({ XDBG_CACHE_DIR: join(tempDir(), "cache"), XDBG_DEBUG_FILE: "crash.log" });
const NOTICE = /^@x\/debug: CommonJS .* upgrade to Bun 1\.5\n/m;

/** Every child is Bun, so one of the three suites is enough. */
const check = (name: string, body: () => void | Promise<void>) => {
  if (RUNTIME === "bun") test(name, { timeout: 100_000 }, body);
};

function bun(cwd: string, args: string[]) {
  const { status, stdout, stderr } = spawnSync(BUN, args, {
    cwd,
    env: ENV,
    encoding: "utf8",
    timeout: 60_000,
  });
  return { code: status, stdout, stderr };
}

const version = () => bun(tempDir(), ["--version"]).stdout.trim();
const loadsCommonJs = () => !/^1\.[234]\./.test(version());

function logOf(folder: string) {
  const path = join(folder, "crash.log");
  return existsSync(path) ? readFileSync(path, "utf8") : "";
}

/** Runs the first file with and without the preload, which must make no difference. */
function compare(
  files: Record<string, string>,
  { before = [], after = [], code = 0, preload = OURS }: {
    preload?: string[];
    before?: string[];
    after?: string[];
    code?: number;
  } = {},
  folder = project(files),
) {
  const entry = `./${Object.keys(files)[0]}`;
  const [plain, hooked] = [[], preload].map((ours) =>
    bun(folder, [...before, "--no-install", ...ours, ...after, entry])
  );
  assert.equal(plain.code, code, plain.stderr);
  assert.deepEqual([hooked.stdout, hooked.code], [plain.stdout, code], hooked.stderr);
  assert.doesNotMatch(hooked.stderr.replace(NOTICE, ""), /@x\/debug:/);
  return { ...hooked, plain, log: logOf(folder) };
}

// Bun 1.2.0 gives no position to a frame on a file's first line.
const failing = (name: string) =>
  `function fail() {\n const ${name} = [1].length; throw new Error("in ${name}" + ${name}); }`;
const exported = (name: string) => `export ${failing(name)}`;
const shown = (name: string) => new RegExp(`local: ${name} \\(number\\) -> 1`);
/** Logs a block for each function, and prints nothing. */
const LOG_EACH = `import { Debug } from "@x/debug";
  const logEach = (...modules) => {
    for (const { fail } of modules) try { fail(); } catch (error) { Debug.debugException(error); }
  };`;

check("ES modules have variables, however they are reached", () => {
  const names = ["plain", "bare", "indexed", "alias", "lazy", "computed", "required", "behind"];
  const { log, stderr } = compare({
    "main.ts": `${LOG_EACH}
      import * as plain from "./plain.ts";
      import * as bare from "./bare";
      import * as indexed from "./a (b)+[c]";
      import * as alias from "lib/alias";
      import * as behind from "./ignored.ts";
      const name = ["./computed", "mjs"].join(".");
      logEach(plain, bare, indexed, alias, behind, await import("./lazy"), await import(name));
      logEach(require("./required"));`,
    "tsconfig.json": '{"compilerOptions":{"baseUrl":".","paths":{"lib/*":["./src/*"]}}}',
    "node_modules/.keep": "",
    "plain.ts": exported("plain"),
    "bare.tsx": exported("bare"),
    "a (b)+[c]/index.js": exported("indexed"),
    "src/alias.mts": exported("alias"),
    "lazy.ts": exported("lazy"),
    "computed.mjs": exported("computed"),
    "required.ts": exported("required"),
    "ignored.ts": `// xdbg-ignore-file\nexport * from "./behind";`,
    "behind.ts": exported("behind"),
  });
  for (const name of names) assert.match(log, shown(name));
  assert.doesNotMatch(stderr, NOTICE);
});

check("a CommonJS program runs, with variables or with one line that says why not", () => {
  const { log, stdout, stderr } = compare({
    "main.js":
      `console.log(require.main === module, module.id, module.parent, this === exports, require("dep"));
      console.log(require("./esm.mjs").default, require("./data.json"));
      require("./part").fail();`,
    "package.json": "{}",
    "part.js": `exports.fail = ${failing("inner")}`,
    "esm.mjs": `import cycle, { name } from "./named.cjs"; export default [cycle, name];`,
    "named.cjs": `exports.name = "named";`,
    "data.json": "[1]",
    "node_modules/dep/index.js": `module.exports = "dep";`,
    // Only the source loads the packages that could take the entry's ID.
  }, { code: 1, preload: preloadFlags("bun", entryUrl("@x/debug/register", ROOT)) });
  assert.match(stdout, /^true \S+ null true dep/);
  assert.match(log, /in inner1/);
  if (loadsCommonJs()) assert.match(log, shown("inner"));
  else assert.equal(stderr.split(NOTICE).length, 2);
});

const BODIES = {
  nothing: "",
  require: `require("node:os");`,
  dirname: "globalThis.folder = __dirname;",
  module: "globalThis.kind = typeof module;",
  exports: "exports.a = 1;",
  own: "{ const module = { id: 1 }, exports = 2; globalThis.kind = module.id + exports; }",
  this: "globalThis.kind = typeof this;",
  method: "globalThis.kind = class { a = this; b() { return this; } };",
  strict: `"use strict";`,
  import: `import "node:os";`,
  export: "export const a = 1;",
  meta: "globalThis.kind = import.meta.url;",
  metaExports: "exports.a = import.meta.url;",
  metaRequire: `globalThis.kind = require("node:os") && import.meta.url;`,
  await: "await 0;",
  quoted: "globalThis.kind = `\nexport default 1;\nimport 'a';\n`;",
  quotedExports: "globalThis.kind = `\nmodule.exports = 1;\n`;",
};
const TYPED_BODIES = {
  typeImport: `import type { Stats } from "node:fs";`,
  unusedImport: `import { Stats } from "node:fs";`,
  typeRequire: `import type { Stats } from "node:fs"; require("node:os");`,
  typeExports: `export type A = 1; module.exports = { a: 1 };`,
  cast: "export const a = <number> 1;",
  typeExport: "export type A = 1;",
  assignment: "export = { a: 1 };",
  alias: `import os = require("node:os"); globalThis.kind = os.EOL;`,
};

for (const type of [undefined, "module", "commonjs"]) {
  for (const load of ["await import", "require"]) {
    check(`${load} keeps each file's format and mode where the package's type is ${type}`, () => {
      const files: Record<string, string> = {};
      const takesCommonJs = loadsCommonJs();
      for (const extension of ["js", "cjs", "mjs", "jsx", "ts", "cts", "mts", "tsx"]) {
        const bodies = extension.includes("t") ? { ...BODIES, ...TYPED_BODIES } : BODIES;
        for (const [name, body] of Object.entries(bodies)) {
          if (name === "await" && load === "require") continue;
          // Any plugin makes these ES modules, and an older Bun takes no CommonJS to undo that.
          const turns = (extension[0] === "m" && type !== "module") ||
            (extension.endsWith("x") && type === "commonjs") ||
            (extension[0] === "c" && name.endsWith("Require"));
          if (name === "cast" && extension === "tsx") continue;
          if (turns && load !== "require" && !takesCommonJs) continue;
          files[`in/${name}_${extension}.${extension}`] = `${body}
            globalThis.mode = (function () { return this ? "sloppy" : "strict"; })();`;
        }
      }
      const { stdout } = compare({
        "main.mjs": `for (const name of ${JSON.stringify(Object.keys(files))}) {
          globalThis.mode = globalThis.kind = undefined;
          try { console.log(name, Object.keys(${load}("./" + name)).join(), mode, typeof kind); }
          catch (error) { console.log(name, error.name); }
        }`,
        "in/package.json": JSON.stringify({ name: "in", type }),
        ...files,
      });
      assert.match(stdout, /exports_cjs.cjs a\S* sloppy/);
    });
  }
}

check("TypeScript that imports types beside module.exports runs", () => {
  const folder = project({
    "main.ts": `import all from "./mixed.ts"; console.log(all.a); throw new Error("logged");`,
    "mixed.ts": `import { Stats } from "node:fs";\nmodule.exports = { a: 1 as number | Stats };`,
  });
  const [plain, hooked] = [[], OURS].map((ours) => bun(folder, [...ours, "./main.ts"]));
  assert.deepEqual([hooked.stdout, hooked.code], [plain.stdout, 1]);
  assert.match(logOf(folder), /START OF CRITICAL/);
  if (loadsCommonJs()) return;
  assert.equal(hooked.stdout, "1\n");
  assert.match(hooked.stderr, /^@x\/debug: .*mixed\.ts.*upgrade to Bun 1\.5/);
});

check("data, text and file imports are as they were", () => {
  const { stdout } = compare({
    "main.ts": `import json from "./a.json";
      import toml from "./a.toml";
      import text from "./text.ts" with { type: "text" };
      import file from "./file.js" with { type: "file" };
      import { computed } from "./computed.ts";
      console.log(json, toml, text, file, computed, require("./required.ts", { type: "text" }));`,
    "computed.ts": `const name = ["./other", "ts"].join(".");
      export const computed = (await import(name, { with: { type: "text" } })).default;`,
    "a.json": "[1]",
    "a.toml": "a = 1",
    "text.ts": exported("text"),
    "file.js": exported("file"),
    "other.ts": exported("other"),
    "required.ts": exported("required"),
  });
  assert.match(stdout, /const text = .*const other = /s);
});

check("macros run, and the rest of the program has variables", () => {
  const { log, stdout } = compare({
    "main.ts": `${LOG_EACH}
      import { area } from "./macro.ts" with { type: "macro" };
      import * as rest from "./rest.ts";
      console.log(area(6));
      logEach(rest);`,
    "macro.ts": `import { times } from "./times.ts"; export const area = (n: number) => times(n);`,
    "times.ts":
      "export function times(n: number) { try { JSON.parse('{'); } catch {} return n * n; }",
    "rest.ts": exported("rest"),
  });
  assert.equal(stdout, "36\n");
  assert.match(log, shown("rest"));
});

check("JSX, decorators and defines follow the project's settings", () => {
  const { stdout } = compare({
    "main.tsx": `import other from "./other.js";
      const h = (tag: string) => tag;
      function count(...args: unknown[]) { console.log(args.length); }
      class Legacy { @count method() {} field?: number; }
      console.log(<b />, other, Object.keys(new Legacy()), LEVEL, import.meta.main);`,
    "other.js": "const h = (tag) => tag; export default <i />;",
    "tsconfig.json": JSON.stringify({
      compilerOptions: {
        jsx: "react",
        jsxFactory: "h",
        experimentalDecorators: true,
        useDefineForClassFields: false,
      },
    }),
    "bunfig.toml": `[define]\nLEVEL = "7"`,
  });
  assert.match(stdout, /^3\nb i .* 7 true/);
});

const PLUGIN = `Bun.plugin({ name: "theirs", setup(build) {
  build.onLoad({ filter: /theirs\\d\\.[jt]s$/ }, () => ({ contents: "export default 'plugin'" }));
} });`;
const THEIRS = {
  "plugin.ts": PLUGIN,
  "theirs1.ts": "export default 'disk';",
  "theirs2.js": "export default 'disk';",
  "theirs3.ts": "export default 'disk';",
  "ours.ts": exported("ours"),
};

for (const order of ["before", "after"]) {
  check(`a plugin that is preloaded ${order} this one takes effect`, () => {
    const { log, stdout } = compare({
      "main.ts": `${LOG_EACH} import one from "./theirs1.ts"; import * as ours from "./ours.ts";
        console.log(one, require("./theirs2.js").default, (await import("./theirs3")).default);
        logEach(ours);`,
      ...THEIRS,
    }, { [order]: ["--preload", "./plugin.ts"] });
    assert.equal(stdout, "plugin plugin plugin\n");
    assert.match(log, shown("ours"));
  });
}

const ADDED = {
  "the program": PLUGIN,
  "a file of its own": `import "./plugin.ts";`,
  "a dependency": `import "dep";`,
};

for (const [adder, code] of Object.entries(ADDED)) {
  check(`a plugin that ${adder} adds takes effect`, () => {
    const { log, stdout } = compare({
      "main.ts": `${LOG_EACH} ${code}
        console.log((await import("./theirs1.ts")).default, require("./theirs2.js").default);
        console.log((await import("./theirs3")).default);
        logEach(await import("./ours.ts"));`,
      "node_modules/dep/index.js": PLUGIN,
      ...THEIRS,
    });
    assert.equal(stdout, "plugin plugin\nplugin\n");
    assert.match(log, shown("ours"));
  });
}

check("bun test mocks modules, runs each once, and has variables", () => {
  const { log, stdout } = compare({
    "a.test.ts": `${LOG_EACH} import { expect, mock, test } from "bun:test";
      import { value } from "./early.ts";
      import * as real from "./real.ts";
      mock.module("./early.ts", () => ({ value: "mock" }));
      mock.module("./late.ts", () => ({ value: "mock" }));
      test("mocks", async () => {
        expect([value, (await import("./late.ts")).value]).toEqual(["mock", "mock"]);
        logEach(real);
      });`,
    "early.ts": `export const value = "disk";`,
    "late.ts": `export const value = "disk";`,
    "real.ts": `console.log("ran"); ${exported("real")}`,
  }, { before: ["test"] });
  assert.equal(stdout.split("ran").length, 2);
  assert.match(log, shown("real"));
});

check("workers run, and Bun.build bundles the files as they are", () => {
  const { stdout } = compare({
    "main.ts": `import "./part.ts";
      import page from "./page.html";
      const { outputs } = await Bun.build({ entrypoints: ["./part.ts"] });
      console.log(await outputs[0].text(), typeof page);
      const worker = new Worker(new URL("./work.ts", import.meta.url).href);
      worker.onmessage = ({ data }) => { console.log(data); worker.terminate(); };`,
    "page.html": `<script type="module" src="./part.ts"></script>`,
    "part.ts": exported("part"),
    "work.ts": `import { fail } from "./part.ts"; postMessage(fail.name);`,
  });
  assert.match(stdout, /function fail.*\nfail\n$/s);
});

check("a BOM, a shebang and bytes that are not UTF-8 mean what they did", () => {
  const files = {
    "main.ts": `#!/usr/bin/env bun\n${LOG_EACH} import * as marked from "./marked.ts";
      for (const name of ["both", "latin", "wide"]) {
        await import("./" + name + ".js").then((all) => console.log(escape(all.default)), () => {});
      }
      logEach(marked);`,
    "marked.ts": `\uFEFF${exported("marked")}`,
    "both.js": `\uFEFF#!/usr/bin/env bun\nexport default "é";`,
  };
  const folder = project(files);
  writeFileSync(join(folder, "latin.js"), `export default "caf\xE9 au lait";`, "latin1");
  writeFileSync(join(folder, "wide.js"), `\uFEFFexport default "wide";`, "utf16le");
  assert.match(compare(files, {}, folder).log, shown("marked"));
});

check("text that looks like an import installs nothing", async () => {
  const { serve } = Reflect.get(globalThis, "Bun");
  const asked: string[] = [];
  const fetch = ({ url }: Request) => new Response(`${asked.push(url)}`, { status: 404 });
  const registry = serve({ hostname: "127.0.0.1", port: 0, fetch });
  const cwd = project({
    "main.ts": `export const query = 'select 1 from "orders"'; // import "b" with { type: "text" }`,
    "bunfig.toml": `[install]\nregistry = "${registry.url}"`,
  });
  const env = {
    ...ENV,
    BUN_CONFIG_REGISTRY: `${registry.url}`,
    NPM_CONFIG_REGISTRY: `${registry.url}`,
  };
  const child = spawn(BUN, [...OURS, "./main.ts"], { cwd, env });
  const code = await new Promise((resolve) => child.on("exit", resolve));
  registry.stop();
  assert.deepEqual([code, asked], [0, []]);
});

for (const flag of ["--watch", "--hot"]) {
  check(`${flag} sees each change, even one to CommonJS`, async () => {
    const versions = [
      `console.log("v0"); export {};`,
      `console.log("v1"); export {};`,
      `console.log("v2"); module.exports = 1;`,
    ];
    // This one reports that it cannot read the file, until it is restarted.
    if (flag === "--hot" && version() === "1.2.0") versions.pop();
    const cwd = project({ "main.ts": `import "./part.ts";`, "part.ts": versions[0] });
    const child = spawn(BUN, [flag, ...OURS, "./main.ts"], { cwd, env: ENV });
    const giveUp = setTimeout(() => child.kill(), 90_000);
    let step = 0;
    for await (const chunk of child.stdout) {
      if (!`${chunk}`.includes(`v${step}`)) continue;
      if (++step === versions.length) break;
      writeFileSync(join(cwd, "part.ts"), versions[step]);
    }
    clearTimeout(giveUp);
    child.kill();
    assert.equal(step, versions.length);
  });
}

const CRASHES: Record<string, [source: string, code: number]> = {
  "a throw at the top": ["fail();", 1],
  "a throw in a timer": ["setTimeout(fail);", 1],
  "a rejection": ["Promise.resolve().then(fail);", 1],
  "a rejection while a timer waits": [
    `Promise.resolve().then(fail); ${afterTurns(12, 'console.log("alive");')}`,
    1,
  ],
  "a handled throw": [
    `process.on("uncaughtException", () => console.log("caught")); setTimeout(fail);`,
    0,
  ],
  "a handled rejection": [
    `process.on("unhandledRejection", () => process.exit(3)); Promise.resolve().then(fail);`,
    3,
  ],
};

for (const [name, [source, code]] of Object.entries(CRASHES)) {
  check(`${name} is logged once, and ends as it did`, () => {
    const { log, stderr, plain } = compare({
      "main.ts": `process.on("exit", (code) => console.log("exit", code));
        ${exported("cause")}
        ${source}`,
    }, { code });
    const report = (text: string) => text.match(/^error: .*|^Bun v.*/gm);
    assert.deepEqual(report(stderr), report(plain.stderr));
    assert.equal(log.split("START OF CRITICAL").length, 2);
    assert.match(log, shown("cause"));
  });
}
