// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { readSourceFile } from "../../src/runtime/source_files.ts";
import { isWrittenAtStart } from "../../src/stacks/loaded_files.ts";
import { project, run, testOnce } from "../support/programs.ts";
import { tracebacks } from "./tracebacks.ts";

const failing = (word) => `export function fail() {\n  throw new Error("${word}");\n}\n`;
const quoted = (word) => `throw new Error("${word}");`;

function quotes(steps, options) {
  const folder = project({
    "app/job.mjs": failing("first"),
    "next/job.mjs": failing("later"),
    "main.mjs": `import { Debug, reload } from "@x/debug";
      import fs from "node:fs";
      import { fail } from "./app/job.mjs";
      const later = ${JSON.stringify(failing("later"))};
      const report = (fail) => { try { fail(); } catch (error) { Debug.debugException(error); } };
      ${steps}`,
  });
  // Deno tells when a file changed only to the second, which must not be that of its last write.
  for (const name of ["next", "next/job.mjs"]) utimesSync(join(folder, name), 1, 1);
  return tracebacks(folder, "main.mjs", options).map(({ frames }) => frames.at(-1).source);
}

const DEPLOYS = {
  "an edit": `fs.writeFileSync("app/job.mjs", later);`,
  "a copy with an old date": `fs.writeFileSync("app/job.mjs", later);
    fs.utimesSync("app/job.mjs", 1, 1);`,
  "a file moved into place": `fs.renameSync("next/job.mjs", "app/job.mjs");`,
  "a folder moved into place": `fs.renameSync("app", "old"); fs.renameSync("next", "app");`,
};

for (const [name, deploy] of Object.entries(DEPLOYS)) {
  test(`quotes no line after ${name}`, () => {
    for (const preload of [false, true]) {
      assert.deepEqual(quotes(`${deploy} report(fail);`, { preload }), [undefined]);
    }
  });
}

test("quotes the new line after reload()", () => {
  const steps = `report(fail); ${DEPLOYS["an edit"]} report((await reload("./app/job.mjs")).fail);`;
  for (const preload of [false, true]) {
    assert.deepEqual(quotes(steps, { preload }), [quoted("first"), quoted("later")]);
  }
});

test("with the preload, keeps a line that it has read, and quotes a module written late", () => {
  const steps = `report(fail); ${DEPLOYS["an edit"]} report(fail);
    fs.writeFileSync("made.mjs", later); report((await import("./made.mjs")).fail);`;
  assert.deepEqual(quotes(steps, { preload: true }), ["first", "first", "later"].map(quoted));
});

test("without the preload, trusts a new file only if it was made at the start and left alone", () => {
  const trusts = (born, modified, changed) => isWrittenAtStart({ born, modified, changed }, 5000);
  assert.equal(trusts(5100, 5101, 5101), true);
  assert.equal(trusts(5100, 5300, 5300), false);
  assert.equal(trusts(5100, 1, 5100), false);
  assert.equal(trusts(9000, 9000, 9000), false);
});

test("reads a source in each encoding that a byte-order mark names", () => {
  for (const encoding of ["utf8", "utf16le"]) {
    const path = join(project({}), "a.js").replaceAll("\\", "/");
    writeFileSync(path, "\uFEFFcafé();", encoding);
    assert.equal(readSourceFile(path), "café();");
  }
});

testOnce("quotes the new line after a hot reload", () => {
  const folder = project({
    "job.mjs": failing("first"),
    "main.mjs": `import { writeFileSync } from "node:fs";
      import { stackOf } from "@x/debug/src/stacks/stack.ts";
      import { sourceLine } from "@x/debug/src/stacks/source_lines.ts";
      import { fail } from "./job.mjs";
      try { fail(); } catch (error) {
        const [{ file, line }] = stackOf(error);
        console.log(sourceLine(file, line));
        if (error.message === "later") process.exit();
        writeFileSync(file, ${JSON.stringify(failing("later"))});
      }`,
  });
  const { stdout } = run(join(folder, "main.mjs"), { runtime: "bun", flags: ["--hot"] });
  assert.equal(stdout.trim().split("\n").at(-1), quoted("later"));
});
