// The plugin under Vitest and in Vite's server rendering, and the hints where it is missing.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { blockNames } from "../failures/test_runners.ts";
import { SIDE_BY_SIDE } from "./support/comparison.ts";
import { launch } from "./support/launch.ts";
import { project } from "./support/project.ts";

const PLAIN = { PLAIN: "1" };
const FAILING = [
  "fails under spies and fake timers",
  "fails with a fixture",
  "globals > fails",
  "has a broken fixture",
  "shop > after each > runs @afterEach",
  "shop > before all @beforeAll",
  "shop > before each > never runs @beforeEach",
  "shop > charges 2",
  "shop > is hopeless",
  "shop > rejects",
];

/** With no log file, as most projects run their tests. */
function run(cwd: string, command: string[], env = {}) {
  return launch(command, { cwd, env: { NO_COLOR: "1", XDBG_DEBUG_FILE: undefined, ...env } });
}

function results(json: string) {
  return JSON.parse(json).testResults.flatMap((file) => file.assertionResults)
    .map(({ fullName, status, location, failureMessages }) =>
      JSON.stringify([fullName, status, location, failureMessages.map((m) => m.split("\n")[0])])
    ).sort();
}

describe("Vitest", SIDE_BY_SIDE, () => {
  for (const pool of ["forks", "threads"]) {
    it(`shows each failing test's variables under its name, in ${pool}`, async () => {
      const cwd = await project("vitest");
      const { stderr } = await run(cwd, ["vitest", "run", "--reporter=default", `--pool=${pool}`]);
      assert.deepEqual(blockNames(stderr).sort(), FAILING);
      assert.match(stderr, /^stderr \| shop\.spec\.ts > shop > charges 2\n-- START OF EXCEPTION/m);
      assert.match(stderr, /cart\.ts", line 10, in total\n[^]*local: rate \(number\) -> 3/);
      for (const local of ["attempt (number) -> 3", "port (number) -> 5432", "till (string)"]) {
        assert.ok(stderr.includes(`local: ${local}`), `No ${local} in:\n${stderr}`);
      }
      assert.doesNotMatch(stderr, /\$xd_|Warning|Hint:|@x\/debug/);
    });
  }

  it("gives the same JSON report, and a JUnit report that has the blocks", async () => {
    const cwd = await project("vitest");
    const command = ["vitest", "run", "--includeTaskLocation", "--reporter=json"];
    const plain = await run(cwd, command, PLAIN);
    const ours = await run(cwd, [...command, "--reporter=junit", "--outputFile.junit=report.xml"]);
    const json = ours.stdout.replace(/JUNIT report written.*/, "");
    assert.deepEqual([ours.code, results(json)], [plain.code, results(plain.stdout)]);
    const xml = readFileSync(join(cwd, "report.xml"), "utf8");
    assert.match(xml, /<system-err>\s*-- START OF EXCEPTION[^<]*fee \(number\) -&gt; 2[^<]*<\//);
    assert.doesNotMatch(xml, /[^\P{Cc}\n\t]|&(?!\w+;)/u);
  });

  it("writes inline snapshots as it does without the plugin, and checks them", async () => {
    const source = `test("one line", () => expect([1].map((n) => n + 1)).toMatchInlineSnapshot());
test("many", async () => {
  const fee: number = await Promise.resolve(31); expect({ fee }).toMatchInlineSnapshot();
  expect(() => { throw new Error("no"); }).toThrowErrorMatchingInlineSnapshot();
  expect(fee + Number(process.env.MORE ?? 0)).toMatchInlineSnapshot(\`0\`);
});\n`;
    const command = ["vitest", "run", "--reporter=default", "inline"];
    const [ours, plain] = await Promise.all([{}, PLAIN].map(async (env) => {
      const cwd = await project("vitest", { "inline.spec.ts": source });
      assert.equal((await run(cwd, [...command, "--update"], env)).code, 0);
      return { cwd, text: readFileSync(join(cwd, "inline.spec.ts"), "utf8") };
    }));
    assert.match(ours.text, /"fee": 31/);
    assert.equal(ours.text, plain.text);
    const { stderr } = await run(ours.cwd, command, { MORE: "1" });
    assert.deepEqual(blockNames(stderr), ["many"]);
  });

  it("reruns a test in watch mode when its subject changes, and shows the new values", async () => {
    const cwd = await project("vitest");
    const { stderr, stdout } = await run(cwd, ["node", "watch.js"]);
    assert.deepEqual(stderr.match(/local: rate .*/g), [
      "local: rate (number) -> 3",
      "local: rate (number) -> 30",
    ], stdout + stderr);
    assert.match(stderr, /cart\.ts", line 10, in total[^]*cart\.ts", line 11, in total/);
  });

  it("leaves the code that coverage measures as it is", async () => {
    const cwd = await project("vitest");
    const flags = ["--coverage", "--coverage.provider=custom"];
    const { stdout, stderr } = await run(cwd, ["vitest", "run", "mocks", ...flags]);
    assert.match(stdout, /Measured cart\.ts as written/, stdout + stderr);
    assert.match(stderr, /local: cart \(Object\)/);
  });

  it("is told of the plugin by the hint, even under the preload", async () => {
    const cwd = await project("jest");
    const env = { NODE_OPTIONS: "--import=@x/debug/register" };
    const { log } = await launch(["vitest", "run", "--globals"], { cwd, env });
    assert.match(log, /^Hint: .*add xdbg\.vite\(\) from @x\/debug\/plugin/m);
  });
});

describe("elsewhere", SIDE_BY_SIDE, () => {
  for (const loader of ["ssrLoadModule", "runner"]) {
    it(`server rendering by ${loader} has variables, before and after an edit`, async () => {
      const { stdout, stderr, log } = await launch(["node", "server.js", loader], {
        cwd: await project("vite_ssr"),
      });
      assert.deepEqual([stdout, stderr], ["<p>tea: 250</p>\n<p>tea: 300</p>\n", ""]);
      const frames = [...log.matchAll(/page\.tsx", line (\d+), in Price\n[^]*?cents .* (\d+)/g)];
      assert.deepEqual(frames.map((found) => found.slice(1)), [["5", "250"], ["7", "300"]], log);
    });
  }

  it("the hint under Jest says that it is not supported", async () => {
    const { code, log, stderr } = await launch(["jest"], {
      cwd: await project("jest", { "jest.config.json": '{ "transform": {} }' }),
      env: { NODE_OPTIONS: "--experimental-vm-modules" },
    });
    assert.equal(code, 0, stderr);
    assert.match(log, /^Hint: Jest .* not supported\. .*\{ locals: \{ a, b \} \}$/m);
  });

  it("the hint in a bundle names the plugin", async () => {
    const cwd = await project(undefined, {
      "app.js": 'import { Debug } from "@x/debug"; Debug.debugException(new Error("no"));',
    });
    const flags = ["--bundle", "--platform=node", "--format=esm", "--outfile=out.js"];
    await launch(["esbuild", "app.js", ...flags], { cwd });
    const { log } = await launch(["node", "out.js"], { cwd });
    assert.match(log, /^Hint: To see variables in a bundle, build with @x\/debug\/plugin/m);
  });
});
