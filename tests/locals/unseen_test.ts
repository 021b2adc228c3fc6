// Whoever reads a rewritten program's source must see the user's own.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { caseCount } from "../support/case_count.ts";
import {
  childEnv,
  preloadFlags,
  project,
  run,
  type RunOptions,
  testOnce,
} from "../support/programs.ts";
import { generateProgram } from "./program_generator.ts";

const PROOF = `
const prove = (probe) => {
  const shown = probe + 1;
  return shown.a.b;
};
prove(6);`;

/** Runs the first file both ways, and returns what both printed. It ends in a crash with variables. */
function sameOutput(files: Record<string, string>, options: RunOptions = {}) {
  const [main] = Object.keys(files);
  const script = join(project({ ...files, [main]: files[main] + PROOF }), main);
  const [plain, hooked] = [false, true].map((preload) => run(script, { ...options, preload }));
  assert.match(plain.stderr, /TypeError/);
  assert.equal(hooked.stdout, plain.stdout);
  assert.match(hooked.stderr, /local: shown \(number\) -> 7/);
  assert.doesNotMatch(hooked.stderr, /\$xd_|@x\/debug:/);
  return plain.stdout;
}

/** Node as users start it, with no loader and no source maps. */
function onNode(files: Record<string, string>, flags: string[] = []) {
  const cwd = project(files);
  const env = childEnv({ XDBG_CACHE_DIR: "off", XDBG_DEBUG_FILE: "crash.log" });
  const loader = ["--import", new URL("../support/node_typescript.mjs", import.meta.url).href];
  const [plain, hooked] = [[], preloadFlags("node")].map((preload) =>
    spawnSync("node", [...loader, ...preload, ...flags, Object.keys(files)[0]], {
      cwd,
      env,
      encoding: "utf8",
    })
  );
  return { plain, hooked, log: () => readFileSync(join(cwd, "crash.log"), "utf8") };
}

const FUNCTIONS = `
const seen = [];
const LIMIT = 5;
function declared(a, { b = () => a.c } = {}, ...rest) {
  const fixed = 3; // a comment
  let count = 0, other = a;
  for (let i = 0; i < LIMIT; i++) if (i) count += rest[other++]; else continue;
  try { a() } catch ({ message }) { count = message } finally { count-- }
  if (process.env.NODE_ENV === "x") log.exception(a);
  const inner = async (ctx) => {
    const raw = await ctx.request.text();
    return \`got
      \${raw.length + fixed}\`;
  };
  seen.push(inner, [1].map((x) => () => x.a)[0], hoisted);
  function hoisted(y) { return y.b; }
  switch (a) { case 1: const kept = a.b; case 2: try { rest(); } catch { count = 0; } }
  seen.push(async (done) => { done(new RangeError(a)); await done; return new Error("late"); });
  return /[/*]/.test(count);
}
class Account extends Object {
  #total = 0;
  onChange = (event) => event.target.value;
  static open(name) { "use strict"; const account = new Account(name); return account; }
  constructor(name) { super(); this.name = name.trim(); }
  get total() { return this.#total.toFixed(2); }
  *entries() { for (const entry of this.list) yield entry; }
}
const curried = (a) => (b) => ({ sum: a.n + b.n });
declared(() => {});
const { get } = Object.getOwnPropertyDescriptor(Account.prototype, "total");
seen.push(declared, Account, Account.open, Account.prototype.entries, get, curried, curried(1));
seen.push(new Account("a").onChange, { method(x) { return x.y; } }.method);
for (const fn of seen) console.log(String(fn), "\\n----");`;

for (const name of ["main.ts", "main.mjs", "main.cjs"]) {
  test(`functions and classes in ${name} have the text that they have without the preload`, () => {
    const ending = name.endsWith("cjs") ? "\nmodule.exports = seen;" : "";
    assert.match(sameOutput({ [name]: FUNCTIONS + ending }), /await ctx\.request\.text/);
  });
}

test("generated functions have the text that they have without the preload", () => {
  const choices = fc.array(fc.noBias(fc.nat(9999)), { minLength: 600, maxLength: 600 });
  const programs = fc.sample(choices, { seed: 11, numRuns: caseCount(30) }).map(generateProgram);
  const shown = programs.map((program) => `console.log(String(async () => {\n${program}\n}));`);
  assert.match(sameOutput({ "main.js": shown.join("\n") }), /risk\(/);
});

test("toString itself looks and fails like the built-in", () => {
  const output = sameOutput({
    "main.js": `const { toString } = Function.prototype;
      const { value, ...flags } = Object.getOwnPropertyDescriptor(Function.prototype, "toString");
      console.log(String(toString), toString.name, toString.length, Reflect.ownKeys(toString), flags);
      console.log(String(Math.max), String(toString.bind(1)), String(new Proxy(() => {}, {})));
      for (const act of [() => toString.call({}), () => Reflect.construct(Object, [], toString)]) {
        try { act(); } catch (error) { console.log(error.name); }
      }`,
  });
  assert.match(output, /native code[^]*TypeError\nTypeError/);
});

test("the engine's messages quote the user's own code", () => {
  const failures = [
    "o.map((x) => x.y + 1)",
    "o.list.filter(function (x) { const y = x.z; return y; }).length",
    "[1].map((x) => x.toFixed()).first.second",
    "let i = 0; o[i++].name",
    "let n; o.missing(n = o.a, 2)",
    "let n; for (const item of n = o.a) item();",
    "let n; const { a } = n = o.a;",
    "let n; [...n = o.a]",
    "o.exception(o)",
    "o.reject(new Error(o.a))",
    "const made = new o.MissingError(1)",
    "const made = [new TypeError('a')].first.second",
    "const { a: { b } } = new Error('a')",
    "class A extends ((x) => x.y) {}",
    "structuredClone({ run: (x) => x.y })",
    "Object.freeze(function f(x) { return x.y; }).added = 1",
  ];
  const output = sameOutput({
    "main.js": `const o = {};\n` + failures.map((code) =>
      `(() => { try { ${code} } catch (error) { console.log(error.message, /xd_/.test(error.stack)); } })();
      (() => { try { ${code} } catch ({ message }) { console.log(message); } })();`
    ).join("\n") + `\nconst top = [1].concat((x) => x.y).none ?? 1;`,
  });
  assert.equal(output.match(/ false$/gm)?.length, failures.length);
});

test("a crash in a top-level declaration quotes the user's own code", () => {
  const script = join(project({ "main.js": "const a = {}.map((x) => x.y);" }), "main.js");
  const { stderr } = run(script, { preload: true });
  assert.match(stderr, /map is not a function/);
  assert.doesNotMatch(stderr, /xd_/);
});

const ASSERTS = `import assert, { ok as must } from "node:assert";
      import strict from "node:assert/strict";
      const checks = [
        (n) => { assert(n < 5); },
        (n) => { const m = n; must([m].every((x) => x < 5)); },
        (n) => { if (n) strict.ok(n.size); },
        (n) => {
          const twice = n * 2;
          assert.ok(twice < 5);
        },
      ];
      for (const check of checks) {
        try { check(9); } catch (error) { console.log(error.message); }
      }`;

test("node:assert words a failure as it does without the preload", () => {
  sameOutput({ "main.mjs": ASSERTS });
});

testOnce("on Node, assert quotes the expression that failed", () => {
  const { plain, hooked } = onNode({ "main.mjs": `${ASSERTS}\nchecks[3](9);\n` });
  assert.match(plain.stdout, /assert\(n < 5\)[^]*assert\.ok\(twice < 5\)/);
  assert.equal(hooked.stdout, plain.stdout);
});

testOnce("a function that asserts on a line of its own keeps its variables", () => {
  const { log } = onNode({
    "main.mjs": `import assert from "node:assert";
      function check(n) {
        const twice = n * 2;
        assert(twice < 5);
      }
      check(9);`,
  });
  assert.match(log(), /local: twice \(number\) -> 18/);
});

test("the exports that compilers give CommonJS can be imported by name", () => {
  const output = sameOutput({
    "main.mjs": `import { a, b, c, d } from "./barrel.cjs"; console.log(a, b, c, d);`,
    "barrel.cjs": `"use strict";
      const tslib = { __exportStar: (from, to) => Object.assign(to, from) };
      tslib.__exportStar(require("./a.cjs"), exports);
      var _b = require("./b.cjs");
      Object.keys(_b).forEach(function (key) {
        if (key === "default" || key === "__esModule") return;
        if (key in exports && exports[key] === _b[key]) return;
        Object.defineProperty(exports, key, { enumerable: true, get: function () { return _b[key]; } });
      });
      var own = { c: 3 };
      Object.defineProperty(exports, "c", { enumerable: true, get: function () { return own.c; } });
      exports.d = 4;`,
    "a.cjs": "exports.a = 1;",
    "b.cjs": "module.exports.b = 2;",
  });
  assert.equal(output, "1 2 3 4\n");
});

testOnce("Bun writes inline snapshots where it would without the preload", () => {
  const source = `import { expect, test } from "bun:test";
test("spread out", () => {
  const user = { id: 1 };
  expect(user).toMatchInlineSnapshot();
  expect(() => user.a.b).toThrowErrorMatchingInlineSnapshot();
});
test("on one line", () => { const n = 2; expect(n).toMatchInlineSnapshot(); });
`;
  const [plain, hooked] = [[], preloadFlags("bun")].map((preload) => {
    const cwd = project({ "a.test.ts": source });
    const env = childEnv({ XDBG_CACHE_DIR: "off", CI: "false" });
    const { status, stderr } = spawnSync("bun", ["test", ...preload], { cwd, env });
    assert.equal(status, 0, String(stderr));
    return readFileSync(join(cwd, "a.test.ts"), "utf8");
  });
  assert.match(plain, /"id": 1/);
  assert.equal(hooked, plain);
});

const CRASHES = {
  "a throw in CommonJS": ["main.cjs", `function f(o) {\n  if (o) throw new Error("x");\n}\nf(1);`],
  "a fault in a timer": ["main.mjs", "setTimeout(() => { const o = {}; o.a.b; });"],
  "a fault in a module": ["main.mjs", "const f = (o) => o.a.b;\nf({});"],
  "a thrown text": ["main.cjs", `const f = (o) => { throw o; };\nf("text");`],
  "an error made earlier": [
    "main.cjs",
    `const e = Error("x");\nfunction f() {\n  throw e;\n}\nf();`,
  ],
  "a missing export": ["main.mjs", `import { none } from "node:os";\nnone();`],
};

for (const [name, [file, source]] of Object.entries(CRASHES)) {
  testOnce(`Node quotes the same line for ${name}`, () => {
    const { plain, hooked } = onNode({ [file]: source });
    const heading = ({ stderr }: { stderr: string }) => stderr.split(/\n {4}at /)[0];
    assert.match(heading(plain), /\^/);
    assert.equal(heading(hooked), heading(plain));
  });
}

testOnce("columns in stacks stay as they were where each statement has its own line", () => {
  const { plain, hooked } = onNode({
    "main.mjs": `import "node:os";

function fail(a) {
  // Why it fails.
  const b = a + 1;
  if (b)
    return b.c.d;
}
try {
  fail(1);
} catch (error) {
  console.log(error.stack.match(/main.mjs:\\d+:\\d+/g).join());
}`,
  });
  assert.match(plain.stdout, /^main.mjs:7:\d+,main.mjs:10:3\n/);
  assert.equal(hooked.stdout, plain.stdout);
});

test("no frame of an anonymous function takes the name of an added variable", () => {
  const script = join(
    project({
      "main.js": `const fail = () => { throw new Error("x"); };
      const first = (...fns) => fns[0];
      const checks = [() => { fail(); }, (a) => { a++; return a; }];
      function make(n) {
        if (n === 0) return () => { fail(); };
        let a = first(() => { fail(); }, () => 1), b = 1;
        if (n === 1) return a;
        a = first(() => { fail(); }, () => 2);
        for (let i = 0; i < n; i++) if (i > 1) return [function () { fail(); }][0];
        return b++ && a;
      }
      for (const fn of [checks[0], make(0), make(1), make(2), make(3)]) {
        try { fn.call(); } catch (error) { console.log(error.stack.split("\\n")[2]); }
      }
      export default [() => 1];`,
    }),
    "main.js",
  );
  const { stdout, stderr } = run(script, { preload: true });
  assert.equal(stdout.match(/main\.js:\d+/g)?.length, 5, stderr);
  assert.doesNotMatch(stdout, /xd_/);
});
