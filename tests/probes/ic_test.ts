import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { dbg, ic } from "../../mod.ts";
import { project, run, runSource, RUNTIME } from "../support/programs.ts";

const HEAD = `import { Debug, dbg, ic, ic as show } from "@x/debug";
import * as debug from "@x/debug";
import { ic as doubled } from "./namesake.ts";
ic.configure({ prefix: "", output: (text) => console.log(text) });
const x = 1, xs = [7], password = "hunter2", user = { apiKey: "k-123456" }, p = ic;
`;
const NAMESAKE = `import * as debug from "@x/debug";
export const ic = (n: number) => debug.dbg("twice", n * 2) && debug.ic(n * 2);`;

const CASES: [code: string, ...printed: (string | RegExp)[]][] = [
  ["ic();", "main.ts:6 in <module>"],
  ["ic(x + 1); ic(ic(x) * 3);", "x + 1: 2", "x: 1", "ic(x) * 3: 3"],
  ['ic("é😀", -1); ic(x);', '"é😀", -1', "x: 1"],
  ["ic(\n  xs // why, (\n    .length,\n  x,\n);", "xs.length: 1, x: 1"],
  ["show(x); debug.ic(x); p(x); ic?.(x); ic<number>(x);", ...Array(5).fill("x: 1")],
  ['ic(/[,)/]/.test(")"), `,${`)${x}`}`);', '/[,)/]/.test(")"): true, `,${`)${x}`}`: ",)1"'],
  ["ic(new Map<string, number>().size, x < 2);", "new Map<string, number>().size: 0, x < 2: true"],
  ["ic(x, ...xs, x / 1);", "x: 1, 7, x / 1: 1"],
  ["xs.map(ic); ic.call(null, x); ic.bind(null, 5)(x);", "7, 0, [7]", "1", "5, 1"],
  ["function half(n: number) { return ic(n / 2); }\nic(half(4));", "n / 2: 2", "half(4): 2"],
  ["xs.map((n) => ic(n + 1)); const next = (n: number) => ic(-n); next(1);", "n + 1: 8", "-n: -1"],
  ["function two(n: number) { if (n) return p(n); return ic(x); } two(0);", /^(x: )?1$/],
  ["doubled(x);", "twice: 2", /^(n \* 2: )?2$/],
  [
    "{ const q = (n: number) => { const r = [n].map((m) => m); return show(r); }; q(x); }",
    "r: [1]",
  ],
  ["ic(password, user.apiKey);", "password: [REDACTED], user.apiKey: [REDACTED]"],
  ["ic(password.trim(), password.length);", "password.trim(): [REDACTED], password.length: 7"],
  ['dbg("token", "abc"); dbg("n", x);', "token: [REDACTED]", "n: 1"],
  ['ic("a".repeat(200));', '"a".repeat(200): (see below)', /^ {2}"a".repeat.* -> "a{200}"$/],
  ["ic.disable(); ic(x); ic.enable(); Debug.setConfig({ ENABLED: false }); ic(x);"],
];

for (const preload of [false, true]) {
  test(`labels are the arguments' source, ${preload ? "with" : "without"} the preload`, () => {
    const main = HEAD + CASES.map(([code]) => code).join("\n");
    const folder = project({ "main.ts": main, "namesake.ts": NAMESAKE });
    const { code, stdout, stderr } = run(join(folder, "main.ts"), { preload });
    assert.equal(code, 0, stderr);
    const lines = stdout.trimEnd().split("\n");
    const expected = CASES.flatMap(([, ...printed]) => printed)
      .map((want, at) => want instanceof RegExp && want.test(lines[at]) ? lines[at] : want);
    assert.deepEqual(lines, expected, stderr + stdout);
  });
}

test("a file that was edited after it loaded gives no label", () => {
  const { stderr } = runSource(`import { ic } from "@x/debug";
import { readFileSync, writeFileSync } from "node:fs";
const a = 1, self = new URL(import.meta.url);
writeFileSync(self, readFileSync(self, "utf8").replaceAll("(a)", "(b)"));
ic(a);`);
  assert.match(stderr, /\[ic\] ic\| 1\n$/);
});

test("plain JavaScript has labels, unless its source may not be read", () => {
  const folder = project({ "main.js": 'import { ic } from "@x/debug";\nlet a = 1;\nic?.(a);' });
  assert.match(run(join(folder, "main.js")).stderr, /ic\| a: 1\n$/);
  const denied = run(join(folder, "main.js"), { permissions: [] }).stderr;
  assert.match(denied, RUNTIME === "deno" ? /ic\| 1\n$/ : /ic\| a: 1\n$/);
});

test("values and their types pass through, and bad options change nothing", () => {
  const lines: string[] = [];
  ic.configure({ output: (text) => lines.push(ic(text)) });
  try {
    assert.throws(() => ic.configure({ prefix: "x", prefx: "" } as never), /Did you mean prefix/);
    assert.throws(() => ic.configure({ output: 1 as never }), /expected a function or null/);
    const results: [number, [number, string], boolean] = [ic(1), ic(2, "b"), dbg("c", true)];
    assert.deepEqual(results, [1, [2, "b"], true]);
    assert.deepEqual(lines, ["ic| 1", 'ic| 2, "b"', "ic| c: true"]);
  } finally {
    ic.configure({ output: null });
  }
});
