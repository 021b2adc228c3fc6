import assert from "node:assert/strict";
import { cpSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { ROOT, tempDir } from "../support/programs.ts";
import { bunOnlyPath, COMMIT, install, MANIFEST, pack, repository, sh, write } from "./installs.ts";
import {
  BUNDLED_COPIES,
  COMMONJS,
  CRASH,
  DECORATED,
  ENTRIES,
  FAILING_TEST,
  JOINED,
} from "./samples.ts";

const LOCALS = /local: \w+ \(\w+\) ->/;
const BLOCK = /-- START OF EXCEPTION \(E (0x[0-9a-f]{8})\) --/g;
const VERSION = `xdbg ${MANIFEST.version}\n`;

/** For each runtime: how it runs a file and `xdbg`, and the extension of the files that it runs. */
const RUNTIMES = {
  node: { run: "node", xdbg: "node_modules/.bin/xdbg", extension: "js" },
  deno: { run: "deno run -A", xdbg: "deno run -A npm:@x/debug/cli", extension: "ts" },
  bun: { run: "bun", xdbg: "bun x --bun --no-install xdbg", extension: "ts" },
};

/** Installs overlap with the tests before theirs, and a failure belongs to the test that waits. */
function early<Result>(work: Promise<Result>) {
  work.catch(() => {});
  return work;
}

async function withSamples(installer: "npm" | "bun", from: string) {
  const folder = await install(installer, from);
  write(folder, { "entries.ts": ENTRIES, "crash.js": CRASH, "logging.yaml": "version: 1\n" });
  await sh(folder, "esbuild app.ts entries.ts --outdir=. --target=node20 --log-level=error");
  return folder;
}

const repo = await repository();
const tarball = early(pack(repo.folder));
const projects = {
  "npm's tarball install": early(tarball.then((path) => withSamples("npm", path))),
  "Bun's tarball install": early(tarball.then((path) => withSamples("bun", path))),
  "Bun's git install": early(withSamples("bun", repo.url)),
  "npm's git install": early(withSamples("npm", repo.url)),
};

function testRuntime(name: keyof typeof RUNTIMES, source: keyof typeof projects) {
  const { run, xdbg, extension } = RUNTIMES[name];
  const env = name === "bun" ? { PATH: bunOnlyPath() } : {};
  const inProject = async (line: string, code = 0) =>
    await sh(await projects[source], line, { env, code });

  test(`${name} runs the README's example from ${source}, then as its hint says`, async () => {
    const plain = await inProject(`${run} app.${extension}`);
    const [, hinted] = /start with: (.*) <file>/.exec(plain) ?? assert.fail(plain);
    const preloaded = await inProject(`${hinted} app.${extension}`);
    // The decorators show the arguments by themselves, but no other variable.
    assert.doesNotMatch(plain, /local: people/);
    assert.match(preloaded, /local: people \(bigint\) -> 0n/);
    assert.doesNotMatch(preloaded, /^@x\/debug: |Hint:|node_modules/m);
  });

  test(`${name} loads every entry point from ${source}`, async () => {
    const output = await inProject(`${run} entries.${extension} --version`);
    assert.match(output, /^(?:function,){4}function [^]* 48 69 /);
    assert.ok(output.endsWith(VERSION), output);
  });

  test(`${name} requires the package from ${source}`, async () => {
    write(await projects[source], { "old.cjs": 'console.log(typeof require("@x/debug").ic);' });
    assert.match(await inProject(`${run} old.cjs`), /^function$/m);
  });

  test(`${name} runs xdbg from ${source}`, async () => {
    assert.equal(await inProject(`${xdbg} --version`), VERSION);
    await inProject(`${xdbg} run --log ${name}.log crash.js`, 1);
    const log = readFileSync(join(await projects[source], `${name}.log`), "utf8");
    assert.match(log, /local: total \(bigint\) -> 5n/);
    assert.match(await inProject(`${xdbg} errors ${name}.log`), /0x[0-9a-f]{8}.*RangeError/);
    const commands = String.raw`printf 'b 2\nc\np total + 1n\nq\n'`;
    assert.match(await inProject(`${commands} | ${xdbg} pdb crash.js`), /\(Pdb\) 6n/);
  });
}

const tsc = (flags: string) =>
  `tsc --noEmit --strict --skipDefaultLibCheck --target es2022 ${flags} app.ts entries.ts`;
const BUNDLER = "--module preserve --moduleResolution bundler";

testRuntime("bun", "Bun's git install");

test("xdbg started by Node hands over to Bun where there is no build", async () => {
  const folder = await projects["Bun's git install"];
  assert.ok(!existsSync(join(folder, "node_modules/@x/debug/dist")));
  assert.match(await sh(folder, "node_modules/.bin/xdbg run crash.js", { code: 1 }), LOCALS);
});

test("tsc takes the types from the source where there is no build", async () => {
  const flags = `${BUNDLER} --lib esnext,dom,dom.iterable --allowImportingTsExtensions`;
  assert.equal(await sh(await projects["Bun's git install"], tsc(`${flags} --skipLibCheck`)), "");
});

test("publint finds nothing in the tarball", async () => {
  assert.match(await sh(ROOT, `publint run --strict "${await tarball}"`), /All good/);
});

test("the tarball holds the library and nothing else", async () => {
  const names = (await sh(ROOT, `tar -tzf "${await tarball}"`)).trim().split("\n");
  const expected = [
    /^package\/(?:package\.json|README\.md|LICENSE|bin\/xdbg\.js)$/,
    /^package\/(?:mod|src\/[\w/]+)\.ts$/,
    /^package\/dist\/(?:mod|src\/[\w/]+)\.(?:js|d\.ts)$/,
    /^package\/dist\/modules\/(?:mod|src\/[\w/]+)\.js$/,
  ];
  const isStray = (name) =>
    /_(?:test|bench)\./.test(name) || !expected.some((pattern) => pattern.test(name));
  assert.deepEqual(names.filter(isStray), []);
});

testRuntime("bun", "Bun's tarball install");
testRuntime("node", "npm's tarball install");
testRuntime("deno", "npm's tarball install");

for (
  const flags of ["--module nodenext", "--module node16", `${BUNDLER} --noUncheckedIndexedAccess`]
) {
  test(`the types pass tsc ${flags}`, async () => {
    assert.equal(await sh(await projects["npm's tarball install"], tsc(flags)), "");
  });
}

// Under node16, TypeScript lets no CommonJS file import an ES module.
for (const module of ["commonjs", "node20"]) {
  test(`a CommonJS project has the types under --module ${module}, and runs`, async () => {
    const folder = join(await projects["npm's tarball install"], module);
    mkdirSync(folder);
    write(folder, { "package.json": "{}", "main.ts": COMMONJS });
    const flags = `--strict --skipDefaultLibCheck --target es2022 --module ${module}`;
    assert.equal(await sh(folder, `tsc ${flags} main.ts`), "");
    assert.match(await sh(folder, "node main.js"), /^(?:function,){4}function$/m);
  });
}

test("packing leaves the clone as it was", async () => {
  await tarball;
  assert.equal(await sh(repo.folder, "git status --porcelain -- . ':!node_modules'"), "");
});

const PRELOADS = {
  node: "--import @x/debug/register",
  deno: "--preload ./node_modules/@x/debug/dist/src/locals/register.js",
  bun: "--preload @x/debug/register",
};

for (const name of ["node", "deno", "bun"] as const) {
  const { run, xdbg } = RUNTIMES[name];
  const preloaded = `${run} ${PRELOADS[name]}`;

  test(`${name} needs no parser while the cache is warm, and survives without one`, async () => {
    const folder = tempDir();
    cpSync(await projects["npm's tarball install"], folder, { recursive: true });
    assert.match(await sh(folder, `${preloaded} crash.js`, { code: 1 }), LOCALS);
    write(folder, { "node_modules/@babel/parser/lib/index.js": "throw 'no parser';" });
    assert.match(await sh(folder, `${preloaded} crash.js`, { code: 1 }), LOCALS);
    write(folder, { "new.js": 'console.log("ran");' });
    assert.match(await sh(folder, `${preloaded} new.js`), /loads unchanged.*no parser[^]*ran/);
  });

  test(`on ${name}, the program does not see the parser load`, async () => {
    const folder = await projects["npm's tarball install"];
    const seen = "Object.keys(require.cache).filter((path) => /babel/.test(path))";
    write(folder, { [`${name}.cjs`]: `console.log(${seen}.length, globalThis.Bun && module.id);` });
    const env = { XDBG_INCLUDE: "**/node_modules/**" };
    assert.equal(
      await sh(folder, `${preloaded} ${name}.cjs`, { env }),
      await sh(folder, `${run} ${name}.cjs`),
    );
  });

  test(`on ${name}, a failing test's report has no frame of the joined build`, async () => {
    const folder = await projects["npm's tarball install"];
    write(folder, { "share.test.js": FAILING_TEST });
    const runner = { node: "node --test", deno: "deno test -A", bun: "bun test" }[name];
    const output = await sh(folder, `${runner} ${PRELOADS[name]} ./share.test.js`, { code: 1 });
    assert.match(output, /local: people \(bigint\) -> 0n/);
    assert.doesNotMatch(output, /joined/);
  });

  if (name !== "node") {
    test(`on ${name}, the joined build passes the tests of failed requests`, async () => {
      const dist = join(await projects["npm's tarball install"], "node_modules/@x/debug/dist");
      const TEST_LIBRARY = tempDir();
      mkdirSync(join(TEST_LIBRARY, "src/locals"), { recursive: true });
      for (const entry of ["mod", "src/locals/register"]) {
        write(TEST_LIBRARY, { [`${entry}.ts`]: `export * from "${dist}/${entry}.js";` });
      }
      const runner = name === "bun" ? "bun test --timeout=120000" : "deno test -A --no-check";
      await sh(ROOT, `${runner} ./tests/failures/request_reports_test.ts`, {
        env: { TEST_LIBRARY },
      });
    });
  }

  test(`${name} loads the joined build, with the names of the source and one copy`, async () => {
    const folder = await projects["npm's tarball install"];
    write(folder, { "joined.js": JOINED });
    assert.equal(await sh(folder, `${run} joined.js`), "compared\n");
  });

  test(`on ${name}, only the program warns of a wrong setting, and once`, async () => {
    const folder = await projects["npm's tarball install"];
    const env = { XDBG_MAX_ITEMS: "many" };
    const output = await sh(folder, `${xdbg} run crash.js`, { env, code: 1 });
    assert.equal(output.match(/ignoring XDBG_MAX_ITEMS/g)?.length, 1, output);
  });
}

test("a bundler takes from the package only what is used", async () => {
  const folder = await projects["npm's tarball install"];
  write(folder, { "dump.js": 'export { hexdump } from "@x/debug";' });
  const esbuild = "esbuild --bundle --format=esm --platform=";
  for (const bundler of [`${esbuild}browser`, `${esbuild}node`, "bun build --target=bun"]) {
    const bundle = await sh(folder, `${bundler} dump.js`);
    assert.match(bundle, /function hexdump\(/);
    assert.doesNotMatch(bundle, /START OF|ROLLER_LINES/);
  }
});

test("a bundle for Bun has one copy of the library, with the plugin too", async () => {
  const folder = await projects["Bun's tarball install"];
  write(folder, { "copies.js": BUNDLED_COPIES });
  assert.equal(await sh(folder, "bun --no-install copies.js"), "1\n1\n");
});

test("Deno rewrites with no permission at all", async () => {
  const folder = await projects["npm's tarball install"];
  assert.match(await sh(folder, `deno run ${PRELOADS.deno} crash.js`, { code: 1 }), LOCALS);
});

test("the types pass deno check", async () => {
  const folder = await projects["npm's tarball install"];
  assert.equal(await sh(folder, "deno check --quiet app.ts entries.ts"), "");
});

/** Builds `DECORATED` into the file `built`, and runs that twice, far from its source. */
async function checkBuilt(source: keyof typeof projects, build: string, start = "./built") {
  const folder = await projects[source];
  write(folder, { "decorated.ts": DECORATED });
  await sh(folder, build);
  const runs = [];
  let log = "";
  let file = join(folder, "built");
  for (const place of [tempDir(), tempDir()]) {
    renameSync(file, file = join(place, "built"));
    assert.equal(await sh(place, start), "3 -1 0\n");
    log = readFileSync(join(place, "app.log"), "utf8");
    assert.match(log, /Bill\.share[^]*total \(bigint\) -> 5n/);
    runs.push([...log.matchAll(BLOCK)].map(([, id]) => id));
  }
  rmSync(file);
  assert.equal(new Set(runs[0]).size, 2);
  assert.deepEqual(runs[1], runs[0]);
  return log;
}

const bunBuild = (flags: string) =>
  checkBuilt("Bun's tarball install", `bun build ${flags} decorated.ts --outfile built`);

test("decorators and error IDs work after bun build --compile", async () => {
  await bunBuild("--compile");
});

test("with a source map, Bun's executable names the program's own lines", async () => {
  const log = await bunBuild("--compile --sourcemap --minify-whitespace");
  assert.match(log, /File "decorated\.ts", line 8, in share/);
  assert.doesNotMatch(log, /wrap\.ts|(?:File|From).*@x\/debug/);
});

// Deno's executables are made of `denort`, which is in neither npm nor Debian.
if (process.env.DENORT_BIN) {
  test("decorators and error IDs work after deno compile", () =>
    checkBuilt("npm's tarball install", "deno compile -RW --output built decorated.ts"));
}

test("decorators and error IDs work on Deno as one bundled file", () =>
  checkBuilt(
    "npm's tarball install",
    "esbuild decorated.ts --bundle --format=esm --target=es2022 --outfile=built",
    "deno run -RW --ext=js built",
  ));

testRuntime("node", "npm's git install");
testRuntime("deno", "npm's git install");

test("a renamed package installs, gives a hint that works, and keeps its keys", async () => {
  const name = "@renamed-scope/other";
  const { folder: clone, url } = await repository();
  const keys = () => sh(clone, String.raw`git grep -hoE '(Symbol\.for\(|KEY = )"@[^"]+"' src`);
  const before = await keys();
  assert.match(await sh(clone, "node scripts/rename.mjs @y/other", { code: 2 }), /2 to 20/);
  await sh(clone, `git diff --quiet && node scripts/rename.mjs ${name}`);
  assert.equal(await keys(), before);
  const old = MANIFEST.name.replace("/", String.raw`\\?/`);
  const left = await sh(clone, `git grep -hE '${old}' src mod.ts bin '*.json' README.md`);
  assert.deepEqual(left.trim().split("\n").filter((line) => !/Symbol\.for|KEY/.test(line)), []);

  await sh(clone, `${COMMIT} -am Rename`);
  const folder = await install("bun", url);
  write(folder, {
    "app.ts": readFileSync(join(folder, "app.ts"), "utf8").replaceAll(MANIFEST.name, name),
  });
  const hinted = `bun --preload ${name}/register`;
  assert.ok((await sh(folder, "bun app.ts")).includes(`start with: ${hinted} <file>`));
  assert.match(await sh(folder, `${hinted} app.ts`), LOCALS);
});
