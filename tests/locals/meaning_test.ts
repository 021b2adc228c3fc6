import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { rewrite } from "../../src/locals/rewrite/rewrite.ts";
import { project, run, type RunOptions, testOnce } from "../support/programs.ts";
import { JAVASCRIPT, LEGACY_TYPESCRIPT, type Program, TYPESCRIPT } from "./meaning_cases.ts";

const DRIVER = `
const outputs = {};
const shown = (_, value) => typeof value === "bigint" ? value + "n" : value;
for (const [name, entry] of ENTRIES) {
  const lines = outputs[name] = [];
  globalThis.log = (...values) => void lines.push(JSON.stringify(values, shown));
  globalThis.fails = (action) => {
    try { action(); log("did not fail"); } catch (error) { log(error.name); }
  };
  try { await import(entry); } catch (error) { lines.push("CRASH " + error); }
}
const rewritten = globalThis[Symbol.for("@x/debug.locals")]?.unitOf(import.meta.filename) !== undefined;
console.log(JSON.stringify({ outputs, rewritten }));
`;

/** Declares a test for each program. All of them share two child processes. */
function keepsMeaning(programs: Record<string, Program>, extra = {}, options: RunOptions = {}) {
  const files: Record<string, string> = { ...extra };
  const entries = Object.entries(programs).map(([name, program], index) => {
    const own = Object.entries(typeof program === "string" ? { "main.js": program } : program);
    for (const [file, text] of own) files[`${index}/${file}`] = text;
    return [name, `./${index}/${own[0][0]}`];
  });
  files["driver.js"] = DRIVER.replace("ENTRIES", JSON.stringify(entries));

  function runBoth() {
    const driver = join(project(files), "driver.js");
    return [false, true].map((preload) => {
      const { stdout, stderr } = run(driver, { ...options, preload });
      // A file that loaded unchanged would prove nothing, and leaves a warning.
      assert.equal(stderr, "");
      const { outputs, rewritten } = JSON.parse(stdout);
      assert.equal(rewritten, preload);
      return outputs as Record<string, string[]>;
    });
  }

  // A promise, so that a run that fails is not made again for each test.
  let results: Promise<ReturnType<typeof runBoth>> | undefined;
  for (const [name] of entries) {
    (options.runtime ? testOnce : test)(`the rewrite keeps the meaning of: ${name}`, async () => {
      const [plain, rewritten] = await (results ??= Promise.resolve().then(runBoth));
      assert.notEqual(plain[name].length, 0);
      assert.doesNotMatch(plain[name].join(), /CRASH/);
      assert.deepEqual(rewritten[name], plain[name]);
    });
  }
}

keepsMeaning({ ...JAVASCRIPT, ...TYPESCRIPT });
// Only Bun's plugin is given TypeScript as written.
keepsMeaning(LEGACY_TYPESCRIPT, {
  "tsconfig.json": '{"compilerOptions":{"experimentalDecorators":true}}',
}, { runtime: "bun" });

const REFUSED = {
  "a with statement": ["with (a) b;", /with statement/],
  "a labelled function": ["f(); label: function f() {}", /labelled function/],
  "nesting near a parser's limit": [`${"() => ".repeat(310)}1`, /nested too deeply/],
  "a name of its own": ["let $xd_p;", /starts with/],
} as const;

for (const [name, [source, reason]] of Object.entries(REFUSED)) {
  test(`the rewrite refuses ${name}`, () => {
    assert.throws(() => rewrite({ source, url: "/a.js", syntax: "js", emitMap: false }), reason);
  });
}
