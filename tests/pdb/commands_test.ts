// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { CapturedTarget } from "../../src/pdb/captured_target.ts";
import { shellWords, splitLine } from "../../src/pdb/interpreter/command_line.ts";
import { COMMANDS, parseCommand } from "../../src/pdb/interpreter/commands/table.ts";
import { interactOn } from "../../src/pdb/interpreter/session.ts";
import { project, ROOT } from "../support/programs.ts";
import { debugAt, scriptedTerminal, typedIn } from "./scripted_terminal.ts";

const folder = project({
  "app.ts": `import { Cart } from "./lib/cart.js";
function order(n: number, { list }: Options, ...password: string[]) {
  /* \x1b[2J "\\x41" */
  return new Cart().add(n);
}
order(1, { list: [7] });
`,
  "lib/cart.ts": `export class Cart {
  constructor() {
    this.items = [];
  }
  add(item: string): void;
  add(item) {
    type Item = string;
    this.items.push(item);
  }
  empty = (() => {
    this.items = [];
  }) as Action;
}
export const tax = {
  add: (price) =>
    price * 2,
};
export class Bare {}
`,
});
const APP = join(folder, "app.ts");
const FIRST = "> app.ts(4)order()\n-> return new Cart().add(n);\n";

/** Real evaluation over two frames. Breakpoints are accepted, and `events` are what running gives. */
function program(events = []) {
  const variables = { n: 1, list: [7], password: ["hunter2"], c: "abc", a: 2, b: (x) => x + 10 };
  const target = new CapturedTarget([
    { file: APP, line: 6, column: 1, function: "<module>", variables: [] },
    { file: APP, line: 4, column: 1, function: "order", variables: Object.entries(variables) },
  ]);
  const frames = [
    { file: APP, line: 6, function: "<module>" },
    { file: APP, line: 4, function: "order" },
  ];
  const calls = [];
  const stop = { reason: "entry", frames, breakpoints: [] };
  const run = (name, give) => (argument) => {
    calls.push(name === "restart" && argument ? [name, ...argument].join("|") : name);
    return Promise.resolve({ ...stop, ...give() });
  };
  const next = () => events.shift()?.() ?? { reason: "end", status: 0 };
  return Object.assign(target, {
    calls,
    start: run("start", () => stop),
    restart: run("restart", () => stop),
    resume: run("resume", next),
    skipBreakpoint: run("skip", next),
    close: run("close", () => stop),
    setBreakpoint: (_, line) => Promise.resolve({ handle: line, line }),
    removeBreakpoint: run("remove", () => stop),
  });
}

const shown = ({ text }) => text.replaceAll(`${folder}/`, "").replace(/ +$/gm, "");

/** Types what the transcript shows typed, and expects the rest of it. */
async function check(transcript, target = program(), options = {}) {
  const terminal = scriptedTerminal(typedIn(transcript));
  const code = await debugAt(target, terminal, options);
  assert.equal(shown(terminal), `${FIRST}${transcript.trim()}\n(Pdb)\n`);
  return code;
}

test("a line that is not plainly a command is code", () => {
  const code = ["n = 5", "n=5", "c.length", "list[0]", "b(1)", "b (1)", "a + 1", "a -1", "n++"];
  code.push("p = 1", "p - 1", "p * 2", "d ++", "r instanceof X", "l ? 1 : 2", "s += 1", "next()");
  for (const line of code) assert.equal(parseCommand(line), undefined, line);
  const commands = ["n", "p -1", "p (1)", "p [1]", "p /a/", "p !a", "b 12", "b ./a.ts:1", "l ."];
  commands.push("b /a.ts:1", "u -1", "run --fast", "run -- a", "p `a`", "p .5", "?", "? p");
  for (const line of commands) {
    assert.ok(parseCommand(line)?.[0].names.includes(line.split(" ")[0]));
  }
});

test("code runs in the selected frame, and an empty line repeats", () =>
  check(`
(Pdb) n = 5
(Pdb) b(n) ;; c.length;; p "a;;b";; for (;;) break;; p /;;/.source;; p \`\${";;"};;\`
15
3
"a;;b"
";;"
";;;;"
(Pdb) n++
5
(Pdb)
6
(Pdb) !n
7
(Pdb) nothing
*** ReferenceError: nothing is not defined
(Pdb) n 5
*** The 'next' command takes no argument
(Pdb) p
*** Expression expected
(Pdb) function twice(x) {
...     return x * 2;
...   }
(Pdb) twice(n)
14
(Pdb) j 2
*** Jump failed: JavaScript engines cannot set the next line to run`));

test("args names the parameters and masks a secret, which p shows", () =>
  check(`
(Pdb) args
n = 1
list = [7]
password = [REDACTED]
(Pdb) p password
["hunter2"]
(Pdb) retval
*** Not yet returned!
(Pdb) up;; args;; up;; down x
> app.ts(6)<module>()
-> order(1, { list: [7] });
*** Oldest frame
*** Invalid frame count (x)`));

test("a listing is the file's text, without its control characters", () =>
  check(`
(Pdb) l 2, 1
  2  \tfunction order(n: number, { list }: Options, ...password: string[]) {
  3  \t  /* \\x1b[2J "\\x41" */
(Pdb)
  4  ->\t  return new Cart().add(n);
  5  \t}
  6  \torder(1, { list: [7] });
[EOF]
(Pdb) l 1, x
*** Error in argument: '1, x'
(Pdb) source tax.add
 15  \t  add: (price) =>
 16  \t    price * 2,
(Pdb) throw new Error("\\u001b[2J")
*** Error: \\x1b[2J`));

test("break finds functions, methods and files through imports", () =>
  check(`
(Pdb) b order;; b Cart;; b Cart.add;; b Cart.prototype.empty;; b tax.add;; b cart:3
Breakpoint 1 at app.ts:4
Breakpoint 2 at lib/cart.ts:3
Breakpoint 3 at lib/cart.ts:8
Breakpoint 4 at lib/cart.ts:11
Breakpoint 5 at lib/cart.ts:16
Breakpoint 6 at lib/cart.ts:3
(Pdb) b Bare;; b n;; b gone.ts:1;; b app.ts:x;; b 0;; b 3;; b 7
*** Class Bare has no constructor to stop in
*** The specified object 'n' is not a function or was not found in the program's source
*** 'gone.ts' not found
*** Bad lineno: x
*** Bad lineno: 0
*** Blank or comment
*** End of file
(Pdb) cl lib/cart.ts:3;; cl app.ts:1;; cl 2 9 x
Deleted breakpoint 2 at lib/cart.ts:3
Deleted breakpoint 6 at lib/cart.ts:3
*** There is no breakpoint at app.ts:1
*** Breakpoint 2 already deleted
*** Breakpoint number 9 out of range
*** Non-numeric breakpoint number x
(Pdb) condition 1 n >
*** SyntaxError: Unexpected token (1:3)`));

test("aliases take arguments, nest, and never loop", () =>
  check(`
(Pdb) alias both p %1;; p %2
(Pdb) alias all p [%*]
(Pdb) both "$&" n;; all 1, 2;; both 1;; both 1 2 3
"$&"
1
[1, 2]
*** Not enough arguments for alias 'both'
*** Too many arguments for alias 'both'
(Pdb) alias loop all 0;; loop
(Pdb) loop
[0]
*** ReferenceError: loop is not defined
(Pdb) unalias loop;; unalias loop;; alias
*** Unknown alias 'loop'
all = p [%*]
both = p %1;; p %2`));

test("the console reads on while input is unfinished", async () => {
  const transcript = `>>> n +
... 1
2
>>> { x: 1,
... y: 2 }.y
2
>>> \`a
... b\`.length
3
>>> 1 1
*** SyntaxError: Missing semicolon. (1:1)
>>> c
"abc"
>>> .exit
`;
  const terminal = scriptedTerminal(typedIn(transcript));
  await interactOn(program(), terminal, 1);
  assert.equal(terminal.text, transcript);
});

test("Tab completes commands, variables and members, and calls nothing", async () => {
  const terminal = scriptedTerminal([]);
  await debugAt(program(), terminal);
  assert.deepEqual(await terminal.complete("lo"), [["locals", "longlist"], "lo"]);
  assert.deepEqual(await terminal.complete("help unt"), [["unt", "until"], "unt"]);
  assert.deepEqual(await terminal.complete("p 1 + pas"), [["password"], "pas"]);
  assert.deepEqual(await terminal.complete("p list[0].toF"), [["toFixed"], "toF"]);
  assert.deepEqual(await terminal.complete("p JSO"), [["JSON"], "JSO"]);
  assert.deepEqual(await terminal.complete("p list.pop().to"), [[], ""]);
});

test("colour appears only where the terminal wants it", async () => {
  const terminal = scriptedTerminal([], true);
  await debugAt(program(), terminal);
  assert.ok(terminal.text.startsWith("\x1b["));
});

test("start-up commands come from home, then named files, then options", async () => {
  const home = project({ ".xdbgrc": "\uFEFFp 1\r\n# note\r\n\r\n// note\r\n", "more": "p 2" });
  const terminal = scriptedTerminal([]);
  await debugAt(program(), terminal, { rcFiles: [join(home, "more")], commands: ["p 3"] }, home);
  assert.equal(shown(terminal), `${FIRST}1\n2\n3\n(Pdb)\n`);
});

test("a missing start-up file is an error, before the program starts", async () => {
  const [target, terminal] = [program(), scriptedTerminal([])];
  assert.equal(await debugAt(target, terminal, { rcFiles: [join(folder, "gone")] }), 1);
  assert.equal(shown(terminal), "*** Cannot read gone: no such file\n");
  assert.deepEqual(target.calls, ["close"]);
});

test("a script is not run again merely to quit, and its failure is the exit code", async () => {
  const target = program([() => ({ reason: "end", status: "SIGKILL" })]);
  const transcript = `(Pdb) c\nThe program was ended by SIGKILL and will be restarted\n${FIRST}`;
  assert.equal(await check(transcript, target, { script: true }), 137);
  assert.deepEqual(target.calls, ["start", "resume", "close"]);
});

test("a script that has ended restarts once for the next command", async () => {
  const target = program();
  const lines = ["c", "p 1", "c", `run "a b" c\\ d ''`, "c", "q"];
  assert.equal(await debugAt(target, scriptedTerminal(lines), { script: true }), 0);
  const expected = ["start", "resume", "restart", "resume", "restart|a b|c d|", "resume", "close"];
  assert.deepEqual(target.calls, expected);
});

test("Ctrl-C stops a program that keeps passing a conditional breakpoint", async () => {
  const terminal = scriptedTerminal(["b 4, false", "c"]);
  const hit = () => ({ reason: "breakpoint", breakpoints: [4] });
  await debugAt(program([hit, () => (terminal.interrupt(), hit()), hit]), terminal);
  assert.ok(shown(terminal).endsWith(`interrupted. (Use 'cont' to resume).\n${FIRST}(Pdb)\n`));
  assert.equal(terminal.interrupt, undefined);
});

test("the manual's table is the commands' own", () => {
  const manual = readFileSync(join(ROOT, "docs/pdb-commands.md"), "utf8");
  const table = manual.split("## Commands")[1].split("\n## ")[0];
  const rows = table.split("\n").filter((line) => line.startsWith("| `"))
    .map((line) => line.split(/(?<!\\)\|/).slice(1, -1).map((cell) => cell.trim()))
    .map((cells) => cells.map((cell) => cell.replace(/[`\\]/g, "")));
  assert.deepEqual(rows, COMMANDS.map(({ usage, names, help }) => [usage, names.join(", "), help]));
});

test("no text between quotes is split or unquoted wrongly", () => {
  const text = fc.string({ unit: fc.constantFrom(...";;'\"`\\/ a({[$") });
  fc.assert(
    fc.property(text, (inner) => {
      const first = `p ${JSON.stringify(inner)}`;
      assert.deepEqual(splitLine(`${first};; n`), [first, "n"]);
      assert.deepEqual(shellWords(first), ["p", inner]);
    }),
    { seed: 6, numRuns: 500 },
  );
});

test("no line breaks the prompt, or steers the terminal", async () => {
  const names = COMMANDS.flatMap(({ names }) => names)
    .filter((name) => !/^(?:q|quit|exit|interact|commands)$/.test(name));
  const part = fc.constantFrom(...names, ..."01-,:.!%'\"/*=)\x1b\x9b", ";;", "%1", "9".repeat(30));
  const line = fc.tuple(fc.constantFrom(...names), fc.array(part, { maxLength: 4 }))
    .map(([name, parts]) => `${name} ${parts.join(" ")}`);
  const terminal = scriptedTerminal(fc.sample(line, { seed: 6, numRuns: 600 }));
  let written = "";
  terminal.write = (text) => void (written += text);
  assert.equal(await debugAt(program(), terminal, { script: true }), 0);
  assert.ok(terminal.text.endsWith("(Pdb) "));
  assert.ok(!written.includes("\x1b") && !written.includes("\x9b"));
  // A fault of the interpreter's own would show as an engine's message with no error type.
  assert.doesNotMatch(written, /^\*\*\* (?:Cannot read prop|undefined is not|Invalid array)/m);
});
