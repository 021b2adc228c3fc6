// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { test } from "node:test";
import { runSource, tempDir } from "../support/programs.ts";

function transcript(ending, commands, options = {}) {
  const result = runSource(
    `import { Debug } from "@x/debug"; import * as pdb from "@x/debug/pdb";
const rate = 2;
function share(total: number, people: number[]) {
  const password = "hunter2";
  throw new RangeError("nobody");
}
async function bill(name: string) {
  await null;
  return share(5, []) + 1;
}
${ending}`,
    { preload: true, input: commands.join("\n") + "\n", env: { HOME: tempDir() }, ...options },
  );
  return { ...result, stdout: result.stdout.replaceAll(`${result.folder}/`, "") };
}

const answers = (stdout) => stdout.split(/\(Pdb\) |>>> /).slice(1).map((text) => text.trimEnd());

test("a post-mortem walks the frames and evaluates against what they held", () => {
  const { stdout, stderr } = transcript(
    `try { await bill("ann"); } catch (e) { await pdb.postMortem(e); } console.log("went on");`,
    [
      "p total * rate",
      "locals",
      "total = 7",
      "const twice = (n) => n * 2",
      "up",
      "p name",
      "p total",
      "down",
      "await Promise.resolve(twice(total))",
      "b 4",
      "c",
    ],
  );
  assert.match(stdout, /> main.ts\(5\)share\(\)\n-> throw new RangeError\("nobody"\);\n/, stderr);
  const [product, locals, , , up, name, unknown, , awaited, refused, end] = answers(stdout);
  assert.deepEqual([product, name, awaited, end], ["10", '"ann"', "14", "went on"]);
  assert.equal(locals, "total = 5\npeople = []\npassword = [REDACTED]");
  assert.match(up, /^> main.ts\(9\)bill\(\)/);
  assert.match(unknown, /^\*\*\* ReferenceError/);
  assert.match(refused, /^\*\*\* /);
});

test("pm finds the last error logged, and launchOnException throws it on", () => {
  const { stdout, code } = transcript(
    `await bill("ann").catch((e) => Debug.debugException(e));
     await pdb.pm();
     console.log(String(await pdb.launchOnException(() => 1)));
     await pdb.launchOnException(() => bill("bob"));`,
    ["up", "p name", "q", "up", "p name"],
  );
  assert.match(stdout, /"ann"\n\(Pdb\) 1\n[^]*"bob"\n/);
  assert.equal(code, 1);
});

test("interact works on given variables with no permission, or on the caller's", () => {
  const given = transcript(`await pdb.interact({ list: [1] });`, ["list.concat(", "2)"], {
    preload: false,
    permissions: [],
  });
  assert.match(given.stdout, />>> \.\.\. \[1, 2\]\n/, given.stderr);
  const own = transcript(`await (async (n) => { await pdb.interact(); })(4);`, ["n + rate"]);
  assert.equal(answers(own.stdout)[0], "6");
});

test("XDBG_BREAKPOINT=0 opens no prompt", () => {
  const ending = `await pdb.interact({}); await pdb.postMortem(1); console.log("done");`;
  assert.equal(transcript(ending, [], { env: { XDBG_BREAKPOINT: "0" } }).stdout, "done\n");
});

test("a post-mortem can select the frames of a cause", () => {
  const { stdout } = transcript(
    `try { await bill("ann"); } catch (cause) { await pdb.postMortem(new Error("unpaid", { cause })); }`,
    ["p $_exception.message", "exceptions 0", "p [total, $_exception.message]", "up", "p name"],
  );
  assert.match(stdout, /line 5, in share\n.*\nRangeError: nobody\n\nThe above exception/);
  const [own, , cause, , name] = answers(stdout);
  assert.deepEqual([own, cause, name], ['"unpaid"', '[5, "nobody"]', '"ann"']);
});
