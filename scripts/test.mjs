// Runs the one suite on each runtime, side by side, and adds up the results.
// Usage: npm test -- [--runtime deno|bun|node]... [--long] [--<extra suite>]... [file or folder]...
// --long only adds work: the fault and soak runs that take long, more cases for seeded tests, and
// some files once more with the library's source in place of its compiled copy.
// --browser adds the tests that need Chromium, --packages those that install the package, and
// --ecosystem those that run it beside real packages. With --browser-only and the like nothing else
// runs, files narrow that suite, and --name <pattern> picks its tests.
import { spawn } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join, relative, resolve } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { parseArgs, stripVTControlCharacters } from "node:util";
import { withBinaries } from "./binaries.mjs";
import { compileLibrary } from "./compile_library.mjs";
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
    "--expose-internals",
    "--import=./tests/support/node_typescript.mjs",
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

const LONG_RUNS = ["hostile", "kill", "memory", "stack_fuzz"]
  .map((name) => resolve(`tests/faults/${name}_test.ts`));

/** The tests that depend most on how the library itself is loaded. */
const SOURCE_RUNS =
  /^tests.(?:runtime|locals.(?:register|loading)|failures.test_|faults.perm|cli.run_|pdb.breakpoint)/;

/** Their tests start the most programs, so they go first and in smaller batches. */
const SLOW_FOLDERS = /^tests.(?:cli|failures|faults|files|locals|pdb)\b/;

/** The run ends with the shortest batches, so that no core waits for a long one. */
const SLOWEST_FIRST = ["node", "deno", "bun"];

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
  if (LONG_RUNS.includes(file) && !values.long) needs.push("--long");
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

/** Few enough files to keep every core busy to the end, and enough to be worth a runner's start. */
function batchesOf(files) {
  const isSlow = (file) => SLOW_FOLDERS.test(relative(".", file));
  const split = (list, size) =>
    list.flatMap((_, at) => at % size === 0 ? [list.slice(at, at + size)] : []);
  return [...split(files.filter(isSlow), 8), ...split(files.filter((file) => !isSlow(file)), 20)];
}

/** Bun loads the library once for a batch. Deno and Node do so only if it is one module. */
function asOneModule(batch, path) {
  writeFileSync(path, batch.map((file) => `import "${pathToFileURL(file)}";\n`).join(""));
  return path;
}

/** The environment of tests that install nothing, and so need nothing of the user's home. */
function homelessEnv(folder) {
  const HOME = join(folder, "home");
  mkdirSync(HOME);
  // Node reads extra certificates at every start, and no such test opens a TLS connection.
  const kept = Object.entries(process.env)
    .filter(([name]) => !/^(?:XDG_\w+_HOME|NODE_EXTRA_CA_CERTS)$/.test(name));
  return { ...Object.fromEntries(kept), HOME, USERPROFILE: HOME, DENO_DIR: join(folder, "deno") };
}

async function runJob({ runtime, args, env }, report) {
  const child = spawn(runtime, [...RUNNERS[runtime](report), ...args], {
    stdio: ["ignore", "pipe", "pipe"],
    env: withBinaries(env),
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => output += text);
  }
  const code = await new Promise((done) => child.on("close", done).on("error", done));
  const { passed, failed } = countResults(report);
  return { output, passed, failed: code === 0 ? failed : Math.max(failed, 1) };
}

const { values, positionals } = parseArgs({
  options: {
    runtime: { type: "string", multiple: true, default: Object.keys(RUNNERS) },
    name: { type: "string" },
    long: { type: "boolean" },
    ...Object.fromEntries(
      Object.keys(EXTRA_SUITES).flatMap((name) => [name, `${name}-only`])
        .map((flag) => [flag, { type: "boolean" }]),
    ),
  },
  allowPositionals: true,
});
const onlyExtras = Object.keys(EXTRA_SUITES).some((name) => values[`${name}-only`]);
const files = (positionals.length > 0 ? positionals : ["tests"]).flatMap(testFiles)
  .filter((file) => onlyExtras && positionals.length === 0 || canRun(file));
if (files.length === 0) throw new Error("no test file is left to run");
if (values.name && !onlyExtras) throw new Error("--name needs a flag such as --ecosystem-only");
const folder = realpathSync(mkdtempSync(join(tmpdir(), "xdbg-run-")));
const narrowed = (suite) => [
  "--test",
  ...values.name ? [`--test-name-pattern=${values.name}`] : [],
  ...onlyExtras && positionals.length > 0 ? files : suite,
];
const homeless = homelessEnv(folder);
const library = join(folder, "library");
if (!onlyExtras) await compileLibrary(library, homeless);

let batchCount = 0;
function jobsOf(batch, TEST_LIBRARY) {
  const entry = asOneModule(batch, join(folder, `batch_${++batchCount}.mjs`));
  const more = batch.length > 1 ? ` +${batch.length - 1}` : "";
  return values.runtime.map((runtime) => ({
    name: runtime,
    runtime,
    args: runtime === "bun" ? batch : [entry],
    env: {
      ...homeless,
      TEST_LIBRARY,
      TEST_LONG: values.long && TEST_LIBRARY ? "1" : "",
      TEST_RUNTIMES: values.runtime.join(),
    },
    label: `${runtime} ${relative(".", batch[0])}${more}${TEST_LIBRARY ? "" : " from source"}`,
  }));
}

const ownFiles = onlyExtras ? [] : files;
const jobs = [
  ...Object.entries(EXTRA_SUITES).filter(([name]) => values[name] || values[`${name}-only`])
    .map(([name, suite]) => ({
      name,
      runtime: "node",
      args: narrowed(suite),
      env: name === "browser" ? homeless : process.env,
      label: name,
    })).reverse(),
  ...batchesOf(ownFiles.filter((file) => values.long && SOURCE_RUNS.test(relative(".", file))))
    .flatMap((batch) => jobsOf(batch, "")),
  ...batchesOf(ownFiles).flatMap((batch) => jobsOf(batch, library))
    .sort((a, b) => SLOWEST_FIRST.indexOf(a.runtime) - SLOWEST_FIRST.indexOf(b.runtime)),
];
const results = jobs.map(({ name }) => name).filter((name, n, all) => all.indexOf(name) === n)
  .map((name) => ({ name, passed: 0, failed: 0 }));
const waiting = jobs.entries();
let ended = 0;
console.log(`Running ${jobs.length} batches of tests.`);
// More than there are cores, since tests also wait.
await Promise.all(Array.from({ length: availableParallelism() + 2 }, async () => {
  for (const [index, job] of waiting) {
    const started = performance.now();
    const { output, passed, failed } = await runJob(job, join(folder, `${index}.xml`));
    const seconds = ((performance.now() - started) / 1000).toFixed(1);
    const outcome = failed > 0 ? `${failed} NOT OK` : `${passed} ok`;
    console.log(`[${++ended}/${jobs.length}] ${job.label}: ${outcome} (${seconds} s)`);
    if (failed > 0) console.log(stripVTControlCharacters(output).replace(/^\.+\n/gm, ""));
    const result = results.find(({ name }) => name === job.name);
    result.passed += passed;
    result.failed += failed;
  }
}));
rmSync(folder, { recursive: true, maxRetries: 3 });
// A suite that found no test has proved nothing.
for (const result of results) if (result.passed === 0) result.failed ||= 1;

console.log();
for (const { name, passed, failed } of results) {
  console.log(`${name}: ${passed} ok, ${failed} not ok`);
}
const total = (key) => results.reduce((sum, result) => sum + result[key], 0);
console.log(`${total("passed")} passed, ${total("failed")} failed`);
process.exitCode = total("failed") > 0 ? 1 : 0;
