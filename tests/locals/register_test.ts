import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { GENERATED_PREFIX } from "../../src/captures/code_map.ts";
import { copyOfLibrary } from "../support/library_copy.ts";
import {
  childEnv,
  command,
  preloadFlags,
  project,
  ROOT,
  run,
  type RunOptions,
  RUNTIME,
  start,
  tempDir,
  testOnce,
} from "../support/programs.ts";

const CRASH = `interface Unused {
  line: number;
}
function share(total: bigint) { const people = 0n; return total / people; }
share(5n);
`;
const SHOWN = /local: people \(bigint\) -> 0n/;
/** A module whose function throws, with a variable to show if it was rewritten. */
const PROBE = "export default function () { const people = 0n; return 5n / people; }\n";
/** Counts the calls that left variables for a block, which folds away those of dependencies. */
const CAPTURED = `import { localsStore } from "@x/debug/src/captures/locals_store.ts";
  function callsCaptured(fail) {
    try { fail(); } catch (error) { return localsStore().trailOf(error).captures.length; }
  }`;

const count = (text: string, part: string) => text.split(part).length - 1;

function preloaded(files: Record<string, string>, options: RunOptions = {}) {
  const folder = project(files, options.library);
  return { folder, ...run(join(folder, Object.keys(files)[0]), { preload: true, ...options }) };
}

/** Runs the first file with and without the preload, and returns what both printed. */
function sameOutput(files: Record<string, string>, options: RunOptions = {}) {
  const hooked = preloaded(files, options);
  const plain = run(join(hooked.folder, Object.keys(files)[0]), options);
  assert.equal(plain.code, 0, plain.stderr);
  assert.deepEqual([hooked.stdout, hooked.code], [plain.stdout, 0], hooked.stderr);
  return hooked;
}

test("a program that never imports the library leaves a block with variables and modules", () => {
  const { folder, code } = preloaded({ "main.ts": `import "./bill.ts";`, "bill.ts": CRASH }, {
    env: { XDBG_DEBUG_FILE: "crash.log" },
  });
  const log = readFileSync(join(folder, "crash.log"), "utf8");
  assert.equal(code, 1);
  assert.equal(count(log, "START OF CRITICAL ERROR"), 1);
  assert.match(log, /File "bill.ts", line 4, in share/);
  assert.match(log, SHOWN);
  assert.match(log.split("modules():")[1], /bill\.ts/);
  assert.doesNotMatch(log, /does not list/);
});

testOnce("on Deno the preload needs no permission", () => {
  const { stderr } = preloaded({ "main.ts": CRASH }, { runtime: "deno", permissions: [] });
  assert.match(stderr, SHOWN);
  assert.doesNotMatch(stderr, /@x\/debug:|Requires|NotCapable/);
});

test("places in stacks are the same, through a map in a file too", () => {
  const fail = `export function fail(a) { const b = a + 1; throw new Error("x" + b); }`;
  const place = RUNTIME === "bun"
    ? String.raw`/\w+\.[jt]s:\d+/g`
    : String.raw`/\w+\.[jt]s:\d+:\d+/g`;
  const { stdout } = sameOutput({
    "main.ts": `import { fail as typed } from "./typed.ts";
      import { fail as plain } from "./plain.js";
      import { fail as built } from "./built.js";
      for (const fail of [typed, plain, built]) {
        try { fail(1); } catch (error) { console.log(error.stack.match(${place}).slice(0, 2)); }
      }`,
    "typed.ts": `type A = {\n  a: 1;\n};\n${fail}`,
    "plain.js": fail,
    "built.js": `${fail}\n//# sourceMappingURL=maps/built.map\n`,
    "maps/built.map": JSON.stringify({
      version: 3,
      sources: ["../first.ts"],
      names: [],
      mappings: "AAAA,2CAME",
    }),
  });
  assert.match(stdout, /typed\.ts:4/);
  assert.match(stdout, RUNTIME === "bun" ? /built\.js:1/ : /first\.ts:7:3/);
});

test("own files are rewritten, as the globs and the comment allow", () => {
  const names = ["own", "skip/a", "node_modules/a/a", "node_modules/b/b", "ignored"];
  const { stdout, stderr } = preloaded({
    "main.ts": names.map((name, index) => `import p${index} from "./${name}.mjs";`).join("") +
      `import { Debug } from "@x/debug";
      ${CAPTURED}
      console.log([p0, p1, p2, p3, p4].map((probe) => callsCaptured(probe) > 1).join());
      try { p0(); } catch (error) { Debug.debugException(error); }`,
    ...Object.fromEntries(names.map((name) => [`${name}.mjs`, PROBE])),
    "ignored.mjs": `// xdbg-ignore-file\n${PROBE}`,
  }, { env: { XDBG_INCLUDE: "**/node_modules/b/**", XDBG_EXCLUDE: "**/none/**, **/skip/*" } });
  assert.equal(stdout, "true,false,false,true,false\n");
  assert.match(stderr, SHOWN);
  assert.doesNotMatch(stderr, /@x\/debug:/);
});

test("the library's own source is never rewritten", () => {
  const { stdout } = preloaded({
    "main.ts": `import { hexdump } from "@x/debug";
      import probe from "./probe.mjs";
      ${CAPTURED}
      console.log([hexdump, probe].map(callsCaptured).join());`,
    "probe.mjs": PROBE,
  }, { library: ROOT, env: { XDBG_INCLUDE: `${ROOT}src/**` } });
  assert.equal(stdout, "1,2\n");
});

test("CommonJS keeps its meaning and shows its variables", () => {
  const { stdout, stderr } = preloaded({
    "main.cjs": `const { share } = require("./bill.cjs");
      console.log(typeof require.cache, this === module.exports, (function () { return !this; })());
      share(5n);`,
    "bill.cjs": "exports.share = (total) => { const people = 0n; return total / people; };",
  });
  assert.equal(stdout, "object true false\n");
  assert.match(stderr, SHOWN);
});

test("a file that cannot be rewritten loads unchanged, with one warning", () => {
  const { stdout, stderr } = preloaded({
    "main.js": `const ${GENERATED_PREFIX} = "ran"; console.log(${GENERATED_PREFIX});`,
  });
  assert.equal(stdout, "ran\n");
  assert.match(stderr, /^@x\/debug: \S+main\.js loads unchanged.*\n$/);
});

test("a syntax error is the runtime's own", () => {
  const main =
    `try { await import("./bad.js"); } catch (error) { console.log(error.name, error.message); }`;
  const { stdout } = sameOutput({ "main.ts": main, "bad.js": "export const a = ;" });
  assert.match(stdout, /Unexpected|Expression expected/);
});

testOnce("on Deno, JSON, text and WebAssembly imports are as they were", () => {
  const { stdout } = sameOutput({
    "main.ts": `import json from "./a.json" with { type: "json" };
      import typed from "./a.ts" with { type: "text" };
      import plain from "./a.js" with { type: "text" };
      console.log(json, typed, plain, await import("./a.wasm"), await import("./a.ts?query"));`,
    "a.json": "[1]",
    "a.ts": "export const a: number = 1;",
    "a.js": PROBE,
    "a.wasm": "\0asm\x01\0\0\0",
  }, { runtime: "deno" });
  assert.match(stdout, /a: number/);
});

testOnce("on Bun, loaders, import attributes, queries and tsconfig are as they were", () => {
  const { stdout, stderr } = sameOutput({
    "main.ts": `import text from "./text.ts" with { type: "text" };
      import raw from "./raw.js?raw";
      import element from "./element.js";
      const file = await import("./file.ts", { with: { type: "file" } });
      function count(...args: unknown[]) { console.log(args.length); }
      class Legacy { @count method() {} }
      console.log(text, raw, element, file.default, require("./typed.ts"), require("./old.js"));`,
    "text.ts": PROBE,
    "file.ts": PROBE,
    "raw.js": PROBE,
    "element.js":
      "/** @jsxRuntime classic */ /** @jsx h */ const h = (tag) => tag; export default <b />;",
    "typed.ts": "export const a: number = 1;",
    "old.js": "module.exports = (function () { return !this; })();",
    "tsconfig.json": '{"compilerOptions":{"experimentalDecorators":true}}',
  }, { runtime: "bun" });
  assert.deepEqual([stdout[0], stderr], ["3", ""]);
});

test("a worker runs, and shows its variables once it imports the preload", () => {
  const { stdout, stderr } = preloaded({
    "main.ts": `import { Worker } from "node:worker_threads";
      for (const file of ["./plain.ts", "./start.ts"]) {
        new Worker(new URL(file, import.meta.url)).on("message", (text) => console.log(text));
      }`,
    "plain.ts": `import { parentPort } from "node:worker_threads"; parentPort.postMessage("done");`,
    "start.ts": `import "@x/debug/register"; await import("./worker.ts");`,
    "worker.ts": `import { parentPort } from "node:worker_threads";
      import { Debug } from "@x/debug";
      try { const people = 0n; 5n / people; } catch (error) { Debug.debugException(error); }
      parentPort.postMessage("done");`,
  });
  assert.equal(stdout, "done\ndone\n");
  assert.match(stderr, SHOWN);
});

test("with two copies, a crash goes once to the log that the program configured", () => {
  const copy = copyOfLibrary();
  for (const listen of ["", "Debug.logUncaught();"]) {
    const { folder, stderr } = preloaded({
      "main.ts": `import { Debug } from "${copy("mod.ts")}";
        Debug.setConfig({ DEBUG_FILE: "app.log" }); ${listen}\n${CRASH}`,
    }, { flags: preloadFlags(RUNTIME, copy("src/locals/register.ts")) });
    const log = readFileSync(join(folder, "app.log"), "utf8");
    assert.equal(count(log, "START OF CRITICAL ERROR"), 1);
    assert.match(log, SHOWN);
    assert.doesNotMatch(stderr, /START OF CRITICAL|@x\/debug:/);
  }
});

test("the cache is private, and a stale or damaged entry is replaced", () => {
  const cache = join(tempDir(), "cache");
  const options = { preload: true, env: { XDBG_CACHE_DIR: cache } };
  const main = join(project({ "main.js": `console.log("one");` }), "main.js");
  assert.equal(run(main, options).stdout, "one\n");
  const entry = join(cache, readdirSync(cache)[0]);
  assert.deepEqual([statSync(cache).mode & 0o777, statSync(entry).mode & 0o777], [0o700, 0o600]);

  const { ino } = statSync(entry);
  assert.deepEqual([run(main, options).stdout, statSync(entry).ino], ["one\n", ino]);
  writeFileSync(entry, readFileSync(entry, "utf8").replace('"one"', '"bad"'));
  assert.equal(run(main, options).stdout, "one\n");
  writeFileSync(main, `console.log("two");`);
  assert.deepEqual([run(main, options).stdout, existsSync(entry)], ["two\n", true]);
});

test("it works under the test runner, on Bun from bunfig.toml", () => {
  const [, register] = preloadFlags();
  const folder = project({
    "a.test.js": `import { test } from "node:test";
      import { Debug } from "@x/debug";
      test("logs", () => {
        try { const people = 0n; 5n / people; } catch (error) { Debug.debugException(error); }
      });`,
    "bunfig.toml": `[test]\npreload = [${JSON.stringify(register)}]`,
  });
  const args = {
    deno: ["test", "--no-check", ...command("a.test.js", { preload: true }).slice(2)],
    bun: ["test"],
    node: ["--test", ...command("a.test.js", { preload: true }).slice(1)],
  }[RUNTIME];
  const env = childEnv({ XDBG_DEBUG_FILE: "test.log", XDBG_CACHE_DIR: "off" });
  assert.equal(spawnSync(RUNTIME, args, { cwd: folder, env }).status, 0);
  assert.match(readFileSync(join(folder, "test.log"), "utf8"), SHOWN);
});

testOnce("bun --watch still sees a change in a rewritten file", async () => {
  const folder = project({ "main.ts": `import "./part.ts";`, "part.ts": `console.log("one");` });
  const child = start(join(folder, "main.ts"), {
    runtime: "bun",
    preload: true,
    flags: ["--watch"],
  });
  const giveUp = setTimeout(() => child.kill(), 100_000);
  let output = "";
  for await (const chunk of child.stdout) {
    output += chunk;
    if (output.includes("two")) break;
    writeFileSync(join(folder, "part.ts"), `console.log("two");`);
  }
  clearTimeout(giveUp);
  child.kill();
  assert.match(output, /one\n.*two/s);
});

test("a long import alias keeps its meaning", () => {
  const source = `namespace A { export namespace B { export const C = "deep"; } }
    import Z = A.B.C;
    console.log(Z);`;
  assert.equal(preloaded({ "main.ts": source }).stdout, "deep\n");
});
