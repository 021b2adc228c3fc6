// @ts-nocheck: tests are untyped
import assert from "node:assert/strict";
import { lstatSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { CapturedTarget } from "../../src/pdb/captured_target.ts";
import { readHistory, remember } from "../../src/pdb/history.ts";
import { project, tempDir } from "../support/programs.ts";
import { debugAt, scriptedTerminal } from "./scripted_terminal.ts";

const FILES = {
  "app.ts": `import { taxOf } from "./lib/taxes.ts";
const tariff = 2; /* a comment
that goes on */
function tally(n: number) {
  return n * tariff + taxOf(n);
}
type tabular = string;
for (const n of [1, 2, 3]) tally(n);
`,
  "lib/taxes.ts": "export const taxOf = (n: number) => n;\nexport class Till { open() {} }\n",
};

async function session(lines, colour = false) {
  const file = join(project(FILES), "app.ts");
  const frames = [[8, "<module>"], [5, "tally"]]
    .map(([line, name]) => ({ file, line, column: 1, function: name, variables: new Map() }));
  const terminal = scriptedTerminal(lines, colour);
  await debugAt(new CapturedTarget(frames), terminal);
  return terminal;
}

function atHome(use) {
  const { HOME } = process.env;
  process.env.HOME = tempDir();
  try {
    use(join(process.env.HOME, ".xdbg_history"));
  } finally {
    if (HOME === undefined) delete process.env.HOME;
    else process.env.HOME = HOME;
  }
}

test("the prompt takes TypeScript", async () => {
  const target = new CapturedTarget([{ file: "/a.ts", line: 1, column: 1, function: "f" }]);
  for (
    const [code, value] of [
      ["[{ a: 1 }][0]!.a", "1"],
      ["({ a: 2 } as const satisfies object).a", "2"],
      ["{ a: <number> 3 }.a", "3"],
      ["new Map<string, number[]>().size", "0"],
      ["const same = <T,>(x?: T, ...r: T[]): T => x!; same<number>(4)", "4"],
      [
        "let late!: number; interface I { a: 1 } type U = I; declare const z: U; late = 5; late",
        "5",
      ],
      ["function f(x: 1): 1; function f(this: void, x: any) { return x; } f(6)", "6"],
      ["enum E { A = 3, B, C = A + B } E.C + E[4].length", "8"],
      [
        "abstract class A<T> { abstract m(): T; protected readonly k?: number = 4 }; class B extends A<1> implements I, J { constructor(private n = 5) { super() } override m() { return this.k + this.n } }; new B().m()",
        "9",
      ],
      ["let v = 1; (v as any) = 9; v!++; v", "10"],
      ["1 < 2 ? (3) : 4", "3"],
    ]
  ) assert.equal(await target.evaluate(0, code, "line"), value, code);
  await assert.rejects(target.evaluate(0, "namespace N { f() }", "line"), /namespace cannot/);
  await assert.rejects(target.evaluate(0, "let a: number = )", "line"), /\(1:16\)/);
});

test("module-level names, functions and files are completed", async () => {
  const { complete } = await session([]);
  assert.deepEqual(await complete("p ta"), [["tally", "tariff", "taxOf"], "ta"]);
  assert.deepEqual(await complete("b ta"), [["tally", "taxOf", "taxes.ts:"], "ta"]);
  assert.deepEqual(await complete("source Till."), [["Till.open"], "Till."]);
  const folder = project(FILES);
  assert.deepEqual((await complete(`tbreak ${folder}/`))[0], [
    `${folder}/app.ts:`,
    `${folder}/lib/`,
  ]);
});

test("sticky lists each new frame once, until it is turned off", async () => {
  const { text } = await session(["sticky", "p 1", "up", "sticky", "down"]);
  assert.deepEqual(text.match(/\d(?= +->\t)/g), ["5", "8"]);
  assert.match(text, /sticky\n {2}4 .*\n {2}5 .*\n {2}6 .*\n\(Pdb\) p 1/);
});

test("a listing is coloured, also inside a comment of several lines", async () => {
  const { text } = await session(["l 3, 4"], true);
  assert.ok(text.includes("\x1b[2mthat goes on */\x1b[0m"));
  assert.ok(text.includes("\x1b[35mfunction\x1b[0m tally"));
});

test("the history is private and bounded", () =>
  atHome((file) => {
    writeFileSync(file, Array.from({ length: 1500 }, (_, n) => `p ${n}\n`).join(""), {
      mode: 0o644,
    });
    remember("where");
    assert.deepEqual(readHistory().slice(0, 2), ["where", "p 1499"]);
    assert.equal(readFileSync(file, "utf8").trimEnd().split("\n").length, 1000);
    assert.equal(statSync(file).mode & 0o777, 0o600);
  }));

test("the history leaves out what may be a secret", () =>
  atHome(() => {
    remember("p user.password");
    remember(`user.password === "plum"`);
    remember(`connect("postgres://me:plum@db/shop")`);
    remember(`headers.set("x-api-key", "plum")`);
    remember(" p 'plum'");
    assert.deepEqual(readHistory(), ["p user.password"]);
  }));

test("a link in its place turns the history off", () =>
  atHome((file) => {
    writeFileSync(`${file}.other`, "");
    symlinkSync(`${file}.other`, file);
    remember("where");
    assert.ok(lstatSync(file).isSymbolicLink());
    assert.equal(readFileSync(file, "utf8"), "");
  }));
