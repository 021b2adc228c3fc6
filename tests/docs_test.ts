// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { project, ROOT, run } from "./support/programs.ts";

const PAGES = [
  "README.md",
  "CHANGELOG.md",
  ...readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(join(ROOT, page), "utf8");

for (const page of PAGES) {
  const text = read(page);
  // A block that names a file after its language, as in `yaml logging.yaml`, is there for the examples.
  const files = Object.fromEntries(
    [...text.matchAll(/^```\w+ (\S+\.\w+)\n([^]*?)^```/gm)].map(([, name, body]) => [name, body]),
  );
  // A block marked `ts ignore` needs more than this, such as a server, and has tests of its own.
  [...text.matchAll(/^```ts\n([^]*?)^```/gm)].forEach(([, source], index) => {
    test(`example ${index + 1} of ${page} runs, and prints what its comments say`, () => {
      const folder = project({ ...files, "app.ts": source });
      const { code, stdout, stderr } = run(join(folder, "app.ts"), { preload: true });
      assert.equal(code, 0, stderr);
      assert.doesNotMatch(stderr, /^@x\/debug: /m);
      for (const [, promised] of source.matchAll(/\/\/ prints: (.*)/g)) {
        assert.ok((stdout + stderr).includes(promised), `no ${promised} in:\n${stdout}${stderr}`);
      }
    });
  });
}

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page) {
  return [...read(page).replace(/^```[^]*?^```/gm, "").matchAll(/^#+ (.*)/gm)]
    .map(([, title]) => title.toLowerCase().replace(/[^\w -]/g, "").replaceAll(" ", "-"));
}

test("every link leads to a file and a heading, and the README lists every page", () => {
  for (const page of PAGES) {
    for (
      const [link, path, anchor] of read(page).matchAll(/\]\((?!https?:)([^)#\s]*)#?([^)]*)\)/g)
    ) {
      const target = path ? join(dirname(page), path) : page;
      assert.ok(existsSync(join(ROOT, target)), `${link} in ${page}`);
      assert.ok(!anchor || anchorsOf(target).includes(anchor), `${link} in ${page}`);
    }
    assert.ok(page === "README.md" || read("README.md").includes(`(${page})`), page);
  }
});

test("the README shows the real output of its example", () => {
  const [, source, shown] = /```ts\n([^]*?)```\s*```text\n([^]*?)```/.exec(read("README.md"));
  const { stderr } = run(join(project({ "app.ts": source }), "app.ts"), { preload: true });
  // Times and the IDs of plain records differ, as do each engine's message, the bug made from it,
  // the engine's frames, and whether it names a method's class.
  const steady = (text) =>
    text.replace(/^(?:\d\d\/.{25}(?:L 0x\w+)?|RangeError: .*|Bug: .*| {2}\[.*\n)|\(\S+ ms\)/gm, "")
      .replace(/(, in |^From: .*)Bill\./gm, "$1");
  assert.equal(steady(stderr), steady(shown));
});
