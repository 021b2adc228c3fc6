// Runs the one suite on each runtime, side by side, and adds up the results.
// Usage: npm test -- [--runtime deno|bun|node]... [--<extra suite>]... [file or folder]...
// --browser adds the tests that need Chromium, --packages those that install the package, and
// --ecosystem those that run it beside real packages. With --browser-only and the like nothing else
// runs, files narrow that suite, and --name <pattern> picks its tests.
import { spawn } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join, relative, resolve } from "node:path";
import process from "node:process";
import { parseArgs, stripVTControlCharacters } from "node:util";
import { withBinaries } from "./binaries.mjs";
import { unmetNeeds } from "./posix_tests.mjs";

const RUNNERS = {
  deno: (report) => ["test", "-A", "--no-check", "--reporter=dot", `--junit-path=${report}`],
  bun: (report) => [
    "test",
    "--timeout=120000",
    "--only-failures",
    "--reporter=junit",
    `--reporter-outfile=${report}`,
  ],
  node: (report) => [
    "--enable-source-maps",
    "--import=./tests/support/node_typescript.mjs",
    "--test",
    "--test-reporter=dot",
    "--test-reporter-destination=stdout",
    "--test-reporter=junit",
    `--test-reporter-destination=${report}`,
  ],
};

/** Node runs these on request. Their names keep them from every runner's own search. */
const EXTRA_SUITES = {
  browser: [
    "tests/browser/report_page.ts",
    "tests/browser/core_bundle.ts",
    "tests/browser/web_debugger.ts",
    "tests/browser/page_crashes.ts",
  ],
  packages: ["tests/packages/installed.ts"],
  ecosystem: readdirSync("tests/ecosystem").filter((name) => name.endsWith(".ts"))
    .map((name) => `tests/ecosystem/${name}`),
};

function testFiles(path) {
  if (!statSync(path).isDirectory()) return [resolve(path)];
  return readdirSync(path, { recursive: true })
    .filter((name) => name.endsWith("_test.ts"))
    .map((name) => resolve(path, name))
    .sort();
}

/** A file that is asked for by name always runs. */
function canRun(file) {
  if (positionals.some((path) => resolve(path) === file)) return true;
  const needs = unmetNeeds(readFileSync(file, "utf8"), process.platform);
  if (needs.length > 0) console.log(`Skipping ${relative(".", file)}: needs ${needs.join(", ")}`);
  return needs.length === 0;
}

function countResults(report) {
  let xml = "";
  try {
    xml = readFileSync(report, "utf8");
  } catch {
    // The runner died before it reported; its exit code counts as the failure.
  }
  const cases = xml.split("<testcase ").slice(1).filter((text) => !text.includes("<skipped"));
  const failed = cases.filter((text) => /<(failure|error)\b/.test(text)).length;
  return { passed: cases.length - failed, failed };
}

/** A command line on Windows holds only 32,767 characters. */
function shortened(arg) {
  return process.platform === "win32" && !arg.startsWith("-") ? `./${relative(".", arg)}` : arg;
}

async function runSuite(runtime, args, folder, name = runtime) {
  const report = join(folder, `${name}.xml`);
  const child = spawn(runtime, [...RUNNERS[runtime](report), ...args.map(shortened)], {
    stdio: ["ignore", "pipe", "pipe"],
    env: withBinaries(process.env),
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => output += text);
  }
  const code = await new Promise((done) => child.on("close", done).on("error", done));
  console.log(`\n== ${name} ==\n${stripVTControlCharacters(output).replace(/^\.+\n/gm, "")}`);
  const { passed, failed } = countResults(report);
  return { name, passed, failed: code === 0 && passed > 0 ? failed : Math.max(failed, 1) };
}

const { values, positionals } = parseArgs({
  options: {
    runtime: { type: "string", multiple: true, default: Object.keys(RUNNERS) },
    name: { type: "string" },
    ...Object.fromEntries(
      Object.keys(EXTRA_SUITES).flatMap((name) => [name, `${name}-only`])
        .map((flag) => [flag, { type: "boolean" }]),
    ),
  },
  allowPositionals: true,
});
const files = (positionals.length > 0 ? positionals : ["tests"]).flatMap(testFiles).filter(canRun);
if (files.length === 0) throw new Error("no test file is left to run");
const folder = mkdtempSync(join(tmpdir(), "xdbg-reports-"));
const results = [];
const onlyExtras = Object.keys(EXTRA_SUITES).some((name) => values[`${name}-only`]);
if (values.name && !onlyExtras) throw new Error("--name needs a flag such as --ecosystem-only");
const narrowed = (suite) => [
  ...values.name ? [`--test-name-pattern=${values.name}`] : [],
  ...onlyExtras && positionals.length > 0 ? files : suite,
];
const waiting = [
  ...(onlyExtras ? [] : values.runtime).map((runtime) => [runtime, files, folder]),
  ...Object.entries(EXTRA_SUITES).filter(([name]) => values[name] || values[`${name}-only`])
    .map(([name, suite]) => ["node", narrowed(suite), folder, name]),
];
console.log(`Running ${waiting.length} suites; each prints its report when it ends.`);
await Promise.all(Array.from({ length: availableParallelism() }, async () => {
  while (waiting.length > 0) results.push(await runSuite(...waiting.shift()));
}));
rmSync(folder, { recursive: true });

console.log();
for (const { name, passed, failed } of results) {
  console.log(`${name}: ${passed} ok, ${failed} not ok`);
}
const total = (key) => results.reduce((sum, result) => sum + result[key], 0);
console.log(`${total("passed")} passed, ${total("failed")} failed`);
process.exitCode = total("failed") > 0 ? 1 : 0;
