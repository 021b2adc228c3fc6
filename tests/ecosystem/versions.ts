// A small set of programs on every version in support/versions.ts.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { assertWorks, SIDE_BY_SIDE } from "./support/comparison.ts";
import { launch, requests } from "./support/launch.ts";
import { installation, project } from "./support/project.ts";
import { command, label } from "./support/runtimes.ts";
import { assertAsPromised, VERSIONS } from "./support/versions.ts";

// Deno 2.1 would look for `npm:@x/debug/cli` in the registry.
const XDBG = join(await installation(), "node_modules/@x/debug/dist/src/cli/xdbg.js");
/**
 * Takes out what `xdbg run` adds: a line after a crash, and a shell's code in place of a signal that
 * it cannot raise again.
 */
function withoutXdbg(outcome) {
  const stderr = outcome.stderr.replace(/^xdbg: the crash report is in .*\n/m, "");
  return { ...outcome, stderr, ...outcome.code === 143 && { code: null, signal: "SIGTERM" } };
}

/** Columns follow the rewritten text where a runtime ignores source maps; see docs/preload.md. */
function withoutColumns(stderr: string) {
  return stderr.replace(/(:\d+):\d+(\)?)$/gm, "$1$2").replace(/^ *\^+$/gm, "^");
}

const PROGRAMS = {
  "logging and decorators": {
    entry: "logging.ts",
    prints: /^90 -1\n$/,
    variable: "rest (bigint) -> 89n",
    check({ log }, cwd) {
      const records = readFileSync(join(cwd, "app.log"), "utf8").split("\n")
        .filter((line) => line.includes('"totalled"'));
      assert.deepEqual(records.map((line) => line.includes('"table":7')), [true, false]);
      assert.match(log, /-> Bill\.total\(cents=90n\)[^]*<- Bill\.total = 90n[^]*RangeError/);
    },
  },
  "a crash": {
    entry: "crash.js",
    prints: /^30\n$/,
    code: 1,
    variable: "people (number) -> 0",
    check({ log }, _cwd, preload) {
      const block = /START OF CRITICAL ERROR[^]*"crash\.js", line 2, in share[^]*Nobody is left/;
      assert.match(log, preload ? block : /^$/);
    },
  },
  "importing": { entry: "imports.js", prints: /^8 5\n/, variable: 'currency (string) -> "XXX"' },
  "requiring": {
    entry: "requires.cjs",
    commonJs: true,
    prints: /^8 5\ntrue true\n/,
    variable: "square (null)",
  },
  "a CommonJS barrel": {
    entry: "barrel.js",
    commonJs: true,
    prints: /^40 cm /,
    variable: "square (null)",
  },
  "toString": {
    entry: "source.js",
    prints: /^class Till[^]*^42\nTypeError\n$/m,
    variable: 'item (string) -> "tea"',
  },
  "assert and engine messages": {
    entry: "messages.js",
    prints: /^(?:AssertionError: [^]*){2}(?:TypeError: [^]*){4}$/,
    variable: 'item (string) -> "tea"',
  },
  "a server": {
    folder: "express",
    entry: "main.js",
    commonJs: true,
    visit: requests("/orders/1", ["/orders", { item: "cup" }], "/orders/9"),
    statuses: [200, 201, 500],
    variable: "id (number) -> 9",
  },
};

async function run(program, version, preload) {
  const cwd = await project(program.folder ?? "basics");
  let { entry } = program;
  if (version.name === "node" && entry.endsWith(".ts")) {
    const built = await launch(["esbuild", entry, "--outdir=.", "--target=node20"], { cwd });
    assert.equal(built.code, 0, built.stderr);
    entry = entry.replace(/ts$/, "js");
  }
  const throughXdbg = preload && version.lacksPreload;
  const line = throughXdbg
    ? await command(version, [XDBG, "run", entry])
    : await command(version, [entry], { preload });
  const outcome = await launch(line, { cwd, visit: program.visit });
  assertWorks(outcome, program);
  program.check?.(outcome, cwd, preload);
  if (throughXdbg) return withoutXdbg(outcome);
  if (version.name === "bun" && version.variables === "esm") {
    // These drop the top level's frame once `error.stack` has been read; see docs/preload.md.
    outcome.stderr = outcome.stderr.replace(
      /^ +at (?:<project>\/crash\.js:|loadAndEvaluateModule ).*\n/gm,
      "",
    );
  }
  return version.name === "deno" ? outcome : { ...outcome, stderr: withoutColumns(outcome.stderr) };
}

describe("each version gives variables or steps aside", SIDE_BY_SIDE, () => {
  for (const [name, program] of Object.entries(PROGRAMS)) {
    for (const version of VERSIONS) {
      it(`${name} on ${label(version)}`, async () => {
        const plain = await run(program, version, false);
        assertAsPromised(version, [await run(program, version, true), plain], program);
      });
    }
  }
});
