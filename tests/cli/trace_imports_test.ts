import assert from "node:assert/strict";
import { test } from "node:test";
import { project, RUNTIME } from "../support/programs.ts";
import { sharedXdbg } from "../support/xdbg.ts";

const shared = sharedXdbg();
const PACKAGES = {
  "package.json": '{"type":"module","dependencies":{"scales":"1"}}',
  "node_modules/scales/package.json": '{"name":"scales","version":"1.0.0"}',
  "node_modules/scales/index.js": `try { require("optional-part"); } catch {}
    exports.grams = require("./units.json").kilo * require("./tare");`,
  "node_modules/scales/units.json": '{"kilo":1000}',
  "node_modules/scales/tare.js": "module.exports = 2;",
};

/** The trace without its times, once the program is seen to behave as it does untraced. */
async function traced(files: Record<string, string>, script: string) {
  const cwd = project({ ...PACKAGES, ...files });
  const plain = await shared(["run", script], { cwd });
  const { code, stdout, stderr } = await shared(["run", "--trace-imports", script], { cwd });
  assert.deepEqual([code, stdout, plain.stderr], [0, plain.stdout, ""], stderr);
  const lines = stderr.replace(/^xdbg: | \([\d.]+ ms\)$/gm, "").replaceAll("import()", "import");
  return { stderr, lines: lines.trimEnd().split("\n").sort() };
}

const OF_SCALES = [
  'require "./tare" in node_modules/scales/index.js -> node_modules/scales/tare.js',
  'require "./units.json" in node_modules/scales/index.js -> node_modules/scales/units.json',
  'require "optional-part" in node_modules/scales/index.js -> not found',
];

test("shows each module once, with what asked for it, and changes nothing", async () => {
  const { lines, stderr } = await traced({
    "price.js": "export const price = 3;",
    "late.js": `export { price as default } from "./price.js";`,
    "app.js": `import scales from "scales";
      import { price } from "./price.js";
      console.log(scales.grams, price, (await import("./late.js")).default);
      await import("absent").catch((error) => console.log(error.code, error.message));`,
  }, "app.js");
  assert.deepEqual(lines, [
    "entry -> app.js",
    'import "./late.js" in app.js -> late.js',
    'import "./price.js" in app.js -> price.js',
    'import "absent" in app.js -> not found',
    'import "scales" in app.js -> node_modules/scales/index.js',
    ...OF_SCALES,
  ]);
  if (RUNTIME !== "bun") assert.match(stderr, /price\.js \(\d+\.\d ms\)\n.*tare\.js \(\d/s);
});

test("follows a CommonJS program, and not its forks", async () => {
  const { lines } = await traced({
    "child.cjs": "",
    "app.cjs": `console.log(require("scales").grams, require.main === module);
      require("node:child_process").fork("child.cjs");`,
  }, "app.cjs");
  assert.deepEqual(lines.filter((line) => !line.includes("node:")), [
    "entry -> app.cjs",
    ...OF_SCALES,
    'require "scales" in app.cjs -> node_modules/scales/index.js',
  ]);
});
