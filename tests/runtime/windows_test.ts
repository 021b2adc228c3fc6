// Runs on every system: Windows' rules are passed in.
import assert from "node:assert/strict";
import { test } from "node:test";
import { withBinaries } from "../../scripts/binaries.mjs";
import { unmetNeeds } from "../../scripts/posix_tests.mjs";
import { globMatcher } from "../../src/locals/loading/globs.ts";
import { openTerminal } from "../../src/pdb/controlling_terminal.ts";
import { mayRead } from "../../src/runtime/may_read.ts";
import { absolutePath, relativePath, spellingsOf } from "../../src/runtime/paths.ts";
import { shellWord } from "../../src/runtime/shell_word.ts";
import { originOf } from "../../src/stacks/frame_origin.ts";
import { parseStack } from "../../src/stacks/stack.ts";
import { runSource } from "../support/programs.ts";

const { raw } = String;
const ON_DRIVE = { windows: true, cwd: () => raw`c:\work\shop` };
const ON_SHARE = { windows: true, cwd: () => raw`\\nas\team\shop` };

test("resolves a setting's path as Windows does", () => {
  for (
    const [given, expected] of [
      [raw`logs\app.log`, "C:/work/shop/logs/app.log"],
      [raw`.\app.log`, "C:/work/shop/app.log"],
      [raw`\logs\app.log`, "C:/logs/app.log"],
      [raw`d:\logs/app.log`, "D:/logs/app.log"],
      [raw`d:/logs\app.log`, "D:/logs/app.log"],
      ["c:app.log", "C:/work/shop/app.log"],
      ["d:app.log", "D:/app.log"],
      [raw`\\nas\logs\app.log`, "//nas/logs/app.log"],
      [raw`\\?\d:\logs\app.log`, "D:/logs/app.log"],
      [raw`\\?\UNC\nas\logs\app.log`, "//nas/logs/app.log"],
      [raw`\\.\pipe\logs`, "//./pipe/logs"],
      ["file:///d%3A/my%20logs/app.log", "D:/my logs/app.log"],
      ["/dev/stderr", "/dev/stderr"],
    ]
  ) assert.equal(absolutePath(given, ON_DRIVE), expected);
  assert.equal(absolutePath(raw`\app.log`, ON_SHARE), "//nas/team/app.log");
  assert.equal(absolutePath(raw`a\b`, { windows: false, cwd: () => "/srv" }), raw`/srv/a\b`);
});

test("relates Windows paths in any case, and never across volumes", () => {
  assert.equal(relativePath("C:/Work/Shop", "C:/work/shop/src/Cart.ts"), "src/Cart.ts");
  assert.equal(relativePath("//nas/team/shop", "//NAS/team/lib/a.ts"), "../lib/a.ts");
  assert.equal(relativePath("C:/work", "D:/work/a.ts"), "D:/work/a.ts");
  assert.equal(relativePath("/Work", "/work/a.ts"), "../work/a.ts");
});

const SPELLINGS = {
  "C:/Apps (x86)/cart.ts": [
    raw`C:\Apps (x86)\cart.ts`,
    raw`c:\Apps (x86)\cart.ts`,
    raw`\\?\C:\Apps (x86)\cart.ts`,
    "file:///c:/Apps%20(x86)/cart.ts",
  ],
  "//nas/team/cart.ts": [
    raw`\\nas\team\cart.ts`,
    raw`\\?\UNC\nas\team\cart.ts`,
    "file://nas/team/cart.ts",
  ],
};
const stackAt = (place: string) => `Error: empty\n    at total (${place}:3:9)`;

test("reads each spelling of a Windows frame as the program's one file", () => {
  for (const [file, places] of Object.entries(SPELLINGS)) {
    for (const place of places) {
      const [frame] = parseStack(stackAt(place));
      assert.deepEqual(frame, { file, line: 3, column: 9, function: "total" });
      assert.equal(originOf(frame), "user");
    }
  }
  assert.equal(originOf(parseStack(stackAt(raw`\\nas\a\node_modules\b\c.js`))[0]), "library");
});

test("gives an error one ID however its path is spelled", () => {
  for (const places of Object.values(SPELLINGS)) {
    const { stderr } = runSource(`import { Debug } from "@x/debug";
      for (const stack of ${JSON.stringify(places.map(stackAt))}) {
        Debug.debugException(Object.assign(new Error("empty"), { stack }));
      }`);
    const ids = stderr.match(/(?<= E )0x[\da-f]{8}/g) ?? [];
    assert.ok(ids.length > 1, stderr);
    assert.equal(new Set(ids).size, 1);
  }
});

test("reads no share but the program's own", () => {
  assert.equal(mayRead("//NAS/team/shop/a.ts", ON_SHARE), true);
  assert.equal(mayRead("//other/team/a.ts", ON_SHARE), false);
  assert.equal(mayRead(raw`\\?\UNC\nas\team\a.ts`, ON_DRIVE), false);
  assert.equal(mayRead("D:/lib/a.ts", ON_DRIVE), true);
});

test("matches globs with backslashes, in any case", () => {
  const file = "C:/work/shop/src/gen/a.ts";
  for (
    const glob of [raw`src\gen`, raw`**\GEN\*.ts`, raw`c:\work\**`, raw`\\?\C:\work`, raw`\work`]
  ) {
    assert.ok(globMatcher(glob, ON_DRIVE)(file), glob);
  }
  assert.ok(!globMatcher(raw`src\*.ts,d:\work`, ON_DRIVE)(file));
  assert.ok(globMatcher(raw`src\**`, ON_SHARE)("//nas/team/shop/src/a.ts"));
});

test("knows each name under which a runtime may load a file", () => {
  assert.deepEqual(spellingsOf("C:/A.ts"), ["C:/A.ts", raw`C:\A.ts`, "c:/A.ts", raw`c:\A.ts`]);
  assert.deepEqual(spellingsOf("file:///C:/A.ts"), ["file:///C:/A.ts", "file:///c:/A.ts"]);
  assert.deepEqual(spellingsOf("/A.ts"), ["/A.ts"]);
});

test("finds the console, and closes only what it opened", () => {
  function find(terminals: number[]) {
    const closed: number[] = [];
    const terminal = openTerminal({
      windows: true,
      isTerminal: (stream) => terminals.includes(stream),
      open: (name) => ({ "\\\\.\\CONIN$": 7, "\\\\.\\CONOUT$": 8 })[name],
      close: (descriptor) => void closed.push(descriptor),
    });
    terminal?.close();
    return terminal && [terminal.input, terminal.output, closed];
  }
  assert.deepEqual(find([0, 1, 2]), [0, 1, []]);
  assert.deepEqual(find([2]), [7, 2, [7]]);
  assert.deepEqual(find([0]), [0, 8, [8]]);
  assert.equal(find([]), undefined);
});

test("quotes a word for Windows' shells", () => {
  assert.equal(shellWord(raw`C:\logs\a.log`, true), raw`C:\logs\a.log`);
  assert.equal(shellWord(raw`C:\my logs\a.log`, true), raw`"C:\my logs\a.log"`);
});

test("the test runner finds real binaries on Windows, and knows what to skip", () => {
  const env = withBinaries({ Path: raw`C:\Windows`, TEMP: "t" }, "win32");
  assert.deepEqual(Object.keys(env), ["TEMP", "PATH"]);
  assert.match(env.PATH, /deno;.*bun.bin;C:\\Windows$/);
  const source = 'spawn("sh", []).kill("SIGHUP")';
  assert.deepEqual(unmetNeeds(source, "win32"), ["a POSIX tool", "signals"]);
  assert.deepEqual(unmetNeeds(source, "linux"), []);
});
