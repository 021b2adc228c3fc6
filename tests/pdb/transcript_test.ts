// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { entryUrl, project, run } from "../support/programs.ts";
import { typedIn } from "./scripted_terminal.ts";

const PROMPT = /\(Pdb\) |\(com\) |>>> |(?<!\.)\.\.\. (?: {2})?|Clear all breaks\? /g;

/** Pipes in what a transcript shows typed, and expects the rest of it from `xdbg pdb`. */
function check(files, transcript, args = ["app.ts"]) {
  const folder = project(files);
  // A last bare prompt is where the input ends.
  const typed = typedIn(transcript.replace(/\(Pdb\)$/, ""));
  const { code, stdout, stderr } = run(fileURLToPath(entryUrl("@x/debug/cli")), {
    cwd: folder,
    args: ["pdb", ...args],
    env: { HOME: folder },
    input: typed.map((line) => `${line}\n`).join(""),
  });
  // A pipe echoes nothing, so each typed line is put back after its prompt.
  const screen = stdout.replace(PROMPT, (prompt) => `${prompt}${typed.shift() ?? ""}\n`);
  const tidy = (text) => text.replaceAll(`${folder}/`, "").replace(/[ \t]+$/gm, "").trim();
  assert.equal(tidy(screen), tidy(transcript));
  assert.equal(stderr, "");
  return code;
}

const SUMS = {
  "app.ts": `import { add } from "./add.ts";
function main(count: number) {
  let total = 0;
  for (let i = 0; i < count; i++) {
    total = add(total, i);
  }
  return total;
}
let eggs = 6;
const result = main(eggs);
console.log("result " + result);
`,
  "add.ts": `// Adds.
export function add(a: number, b: number): number {
  const sum = a + b;
  return sum;
}
`,
};

test("stepping, frames and listings read as in pdb", () => {
  const code = check(
    SUMS,
    `
> app.ts(9)<module>()
-> let eggs = 6;
(Pdb) n
> app.ts(10)<module>()
-> const result = main(eggs);
(Pdb) s
--Call--
> app.ts(2)main()
-> function main(count: number) {
(Pdb) n
> app.ts(3)main()
-> let total = 0;
(Pdb)
> app.ts(4)main()
-> for (let i = 0; i < count; i++) {
(Pdb)
> app.ts(5)main()
-> total = add(total, i);
(Pdb) display total
display total: 0
(Pdb) s;; s
--Call--
> add.ts(2)add()
-> export function add(a: number, b: number): number {
> add.ts(3)add()
-> const sum = a + b;
(Pdb) args
a = 0
b = 0
(Pdb) a = 100
(Pdb) up
> app.ts(5)main()
-> total = add(total, i);
(Pdb) where
  app.ts(10)<module>()
-> const result = main(eggs);
> app.ts(5)main()
-> total = add(total, i);
  add.ts(3)add()
-> const sum = a + b;
(Pdb) ll
  2  \tfunction main(count: number) {
  3  \t  let total = 0;
  4  \t  for (let i = 0; i < count; i++) {
  5  ->\t    total = add(total, i);
  6  \t  }
  7  \t  return total;
  8  \t}
(Pdb) down;; down
> add.ts(3)add()
-> const sum = a + b;
*** Newest frame
(Pdb) r
--Return--
> add.ts(4)add()->100
-> return sum;
(Pdb) retval
100
(Pdb) up;; until 7
> app.ts(5)main()
-> total = add(total, i);
> app.ts(7)main()
-> return total;
display total: 115  [old: 0]
(Pdb) undisplay total;; display
Currently displaying:
(Pdb) whatis total;; pp { total };; hexdump new Uint8Array([72, 105])
number
{ total: 115 }
Offset    00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F  Text
00000000  48 69                                            Hi
(Pdb) interact
*interactive*
>>> total = [1,
... 2].length
>>> total
2
>>> .exit
(Pdb) c
result 2
The program finished and will be restarted
> app.ts(9)<module>()
-> let eggs = 6;
(Pdb)`,
  );
  assert.equal(code, 0);
});

test("breakpoints count, wait, run commands and outlast a restart", () => {
  const code = check(
    SUMS,
    `
> app.ts(9)<module>()
-> let eggs = 6;
Breakpoint 1 at app.ts:3
(Pdb) b add, b > 1
Breakpoint 2 at add.ts:3
(Pdb) ignore 2 1
Will ignore next 1 crossing of breakpoint 2.
(Pdb) b
Num Type         Disp Enb   Where
1   breakpoint   del  yes   at app.ts:3
2   breakpoint   keep yes   at add.ts:3
\tstop only if b > 1
\tignore next 1 hits
(Pdb) c
Deleted breakpoint 1 at app.ts:3
> app.ts(3)main()
-> let total = 0;
(Pdb) c
> add.ts(3)add()
-> const sum = a + b;
(Pdb) p b;; l
3
  1  \t// Adds.
  2  \texport function add(a: number, b: number): number {
  3 B->\t  const sum = a + b;
  4  \t  return sum;
  5  \t}
[EOF]
(Pdb) condition 2 (() => { throw new RangeError("no"); })();; c
New condition set for breakpoint 2.
*** Error in the condition of breakpoint 2: RangeError: no
> add.ts(3)add()
-> const sum = a + b;
(Pdb) condition 2;; disable 2;; b
Breakpoint 2 is now unconditional.
Disabled breakpoint 2 at add.ts:3
Num Type         Disp Enb   Where
2   breakpoint   keep no    at add.ts:3
\tbreakpoint already hit 5 times
(Pdb) c
result 15
The program finished and will be restarted
> app.ts(9)<module>()
-> let eggs = 6;
(Pdb) enable 2
Enabled breakpoint 2 at add.ts:3
(Pdb) commands
(com) silent
(com) p [a, b]
(com) c
(Pdb) b 11
Breakpoint 3 at app.ts:11
(Pdb) n;; eggs = 3;; c
> app.ts(10)<module>()
-> const result = main(eggs);
[0, 0]
[0, 1]
[1, 2]
> app.ts(11)<module>()
-> console.log("result " + result);
(Pdb) clear
Clear all breaks? y
Deleted breakpoint 2 at add.ts:3
Deleted breakpoint 3 at app.ts:11
(Pdb) q`,
    ["-c", "tbreak main", "app.ts"],
  );
  assert.equal(code, 0);
});

test("an uncaught error opens a post-mortem, and a failing run gives the exit code", () => {
  const files = {
    ".xdbgrc": "alias twice p %1 * 2\n",
    "app.ts": `import process from "node:process";
function check(word?: string) {
  if (!word) throw new RangeError("no word");
  process.exit(word.length);
}
check(process.argv[2]);
`,
  };
  const code = check(
    files,
    `
> app.ts(6)<module>()
-> check(process.argv[2]);
(Pdb) twice 21
42
(Pdb) c
Traceback (most recent call last):
  File "app.ts", line 6, in <module>
    check(process.argv[2]);
  File "app.ts", line 3, in check
    if (!word) throw new RangeError("no word");
RangeError: no word
Uncaught exception. Entering post mortem debugging
Running 'cont' or 'step' will restart the program
> app.ts(3)check()
-> if (!word) throw new RangeError("no word");
(Pdb) args
word = undefined
(Pdb) c
Post mortem debugger finished. The app.ts will be restarted
> app.ts(6)<module>()
-> check(process.argv[2]);
(Pdb) run "a b"
Restarting app.ts with arguments:
\ta b
> app.ts(6)<module>()
-> check(process.argv[2]);
(Pdb) c
The program exited with status 3 and will be restarted
> app.ts(6)<module>()
-> check(process.argv[2]);
(Pdb)`,
  );
  assert.equal(code, 3);
});

test("a function on one line stops when it is called, and can be redefined", () => {
  check(
    {
      "app.ts": `const start = 4;
const half = (n: number) => n / 2;
function show(n: number) { return "got " + n; }
console.log(show(half(start)));
`,
    },
    `
> app.ts(1)<module>()
-> const start = 4;
(Pdb) b half
Breakpoint 1 at app.ts:2
(Pdb) c
> app.ts(2)half()
-> const half = (n: number) => n / 2;
(Pdb) a
n = 4
(Pdb) cl 1;; run
Deleted breakpoint 1 at app.ts:2
Restarting app.ts with arguments:

> app.ts(1)<module>()
-> const start = 4;
(Pdb) function show(n) {
...     return "fixed " + n;
...   }
(Pdb) c
fixed 2
The program finished and will be restarted
> app.ts(1)<module>()
-> const start = 4;
(Pdb)`,
  );
});

test("no line is skipped after the breakpoint that stopped the program has gone", () => {
  const app = `let x = 0;
let y = 0;
function count() {
  let a = 0;
  let b = 0;
  let c = 0;
  return a++ + b++ + c++;
}
console.log(count() + x++ + y++);
`;
  check(
    { "app.ts": app },
    `
> app.ts(1)<module>()
-> let x = 0;
(Pdb) n
> app.ts(2)<module>()
-> let y = 0;
(Pdb) tbreak 4;; c
Breakpoint 1 at app.ts:4
Deleted breakpoint 1 at app.ts:4
> app.ts(4)count()
-> let a = 0;
(Pdb) n
> app.ts(5)count()
-> let b = 0;
(Pdb) b 6;; c
Breakpoint 2 at app.ts:6
> app.ts(6)count()
-> let c = 0;
(Pdb) q`,
  );
});

test("a post-mortem shows each cause, and exceptions selects one", () => {
  const app = `function read(path: string) {
  throw new RangeError("no " + path, { cause: 404 });
}
try {
  read("a.txt");
} catch (cause) {
  throw new Error("cannot start", { cause });
}
`;
  check(
    { "app.ts": `console.log("up");\n${app}` },
    `
> app.ts(1)<module>()
-> console.log("up");
(Pdb) exceptions
*** Did not find chained exceptions: they are listed in a post-mortem
(Pdb) c
up
404

The above exception was the direct cause of the following exception:

Traceback (most recent call last):
  File "app.ts", line 6, in <module>
    read("a.txt");
  File "app.ts", line 3, in read
    throw new RangeError("no " + path, { cause: 404 });
RangeError: no a.txt

The above exception was the direct cause of the following exception:

Traceback (most recent call last):
  File "app.ts", line 8, in <module>
    throw new Error("cannot start", { cause });
Error: cannot start
Uncaught exception. Entering post mortem debugging
Running 'cont' or 'step' will restart the program
> app.ts(8)<module>()
-> throw new Error("cannot start", { cause });
(Pdb) exceptions 1
> app.ts(3)read()
-> throw new RangeError("no " + path, { cause: 404 });
(Pdb) exceptions
    - 404
>   1 RangeError: no a.txt
    2 Error: cannot start
(Pdb) p [path, $_exception.cause]
["a.txt", 404]
(Pdb) exceptions 0
*** This exception has no traceback, so it cannot be selected
(Pdb) exceptions 3
*** No exception with that number
(Pdb) q`,
  );
});
