// Failing tests under Mocha, and under the runner of a newer Node.
import assert from "node:assert/strict";
import { join } from "node:path";
import { it } from "node:test";
import { blockNames } from "../failures/test_runners.ts";
import { launch } from "./support/launch.ts";
import { installation, project } from "./support/project.ts";
import { command, label, NODE_20, NODE_24 } from "./support/runtimes.ts";

const OURS = "--import=@x/debug/register";
const MOCHA = join(await installation(), "node_modules/mocha/bin/mocha.js");

for (const node of [NODE_20, NODE_24]) {
  it(`Mocha's failing tests get blocks and the same JSON report, on ${label(node)}`, async () => {
    const cwd = await project("runners");
    const run = async (flags) =>
      launch(await command(node, [...flags, MOCHA, "--reporter=json", "mocha.js"]), { cwd });
    const [ours, plain] = [await run([OURS]), await run([])];
    const results = ({ code, stdout }) => {
      const { passes, pending, failures } = JSON.parse(stdout);
      const brief = ({ fullTitle, currentRetry, err }) => [fullTitle, currentRetry, err.message];
      return [code, ...[passes, pending, failures].map((tests) => tests.map(brief))];
    };
    assert.deepEqual(results(ours), results(plain));
    const names = ["sync", "async", "done", "one line", "hopeless", "hooked > never @beforeEach"];
    assert.deepEqual(blockNames(ours.stderr), names.map((name) => `shop > ${name}`));
    assert.match(ours.log, /local: fee \(number\) -> 31/);
  });
}

it("a test that Node expects to fail prints nothing", async () => {
  const cwd = await project("runners");
  const { log } = await launch(await command(NODE_24, [OURS, "--test", "expected.js"]), { cwd });
  assert.deepEqual(blockNames(log), ["unexpected"]);
});
