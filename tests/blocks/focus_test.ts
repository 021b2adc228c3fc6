// @ts-nocheck: tests are untyped
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { caseCount } from "../support/case_count.ts";
import { runSource } from "../support/programs.ts";

const BLOCK = /^-- START OF [^]*?^-- END OF .*\n/gm;

function logOf(source: string, env = {}) {
  return runSource(`import { Debug } from "@x/debug";\n${source}`, {
    preload: true,
    env: { XDBG_FOLD_REPEATS: "0", ...env },
  }).stderr;
}
const blocksOf = (source: string, env = {}) => logOf(source, env).match(BLOCK) ?? [];
const report = (call: string) => `try { ${call}; } catch (error) { Debug.debugException(error); }`;

/** A statement, what must be under `~` and `^`, and the values that must be shown. */
const STATEMENTS = [
  ["return rows[i].price.toFixed(2);", "rows[i].price", ".toFixed", "rows[i].price -> null"],
  [
    "return rows[i - 1].price + rows[i + 1].price;",
    "rows[i + 1]",
    ".price",
    "rows[i + 1] -> undefined (the length is 2)",
  ],
  [
    "return config.dbs.host;",
    "config.dbs",
    ".host",
    "config.dbs -> undefined (no such key; there are db, run)",
  ],
  [
    "return config[key].name.first;",
    "config[key].name",
    ".first",
    "config[key].name -> undefined (no such key; there are host, password)",
  ],
  [
    "return (config as any).db.user!.id;",
    "(config as any).db.user!",
    ".id",
    "(config as any).db.user -> undefined",
  ],
  ["const a = config.db?.port?.x, b = config.run(i);", "config.run", "(i)", "config.run -> 5"],
  ["config.db.pool.size = rows.length;", "config.db.pool", ".size", "rows.length -> 2"],
  [
    "return `${rows[0].price} ${rows[i].price.cents}`;",
    "rows[i].price",
    ".cents",
    "rows[0].price -> 3",
  ],
  [
    "if (i > 0 && rows[i].price.cents > 0) return 1;",
    "rows[i].price",
    ".cents",
    "rows[i].price -> null",
  ],
  ["return rows.length + missing;", "", "missing", "rows.length -> 2"],
  [
    "return config.db.password.length.a.b;",
    "config.db.password.length.a",
    ".b",
    "config.db.password -> [REDACTED]",
  ],
];

test("the failing expression is marked, and the values that it names are shown", () => {
  const functions = STATEMENTS.map(([code], index) =>
    `function f${index}(rows: any, i: number, config: any, key: string) {\n  ${code}\n}`
  );
  const calls = STATEMENTS.map((_, index) =>
    report(
      `f${index}([{ price: 3 }, { price: null }], 1, { db: { host: "h", password: ["hun", "ter2"].join("") }, run: 5 }, "db")`,
    )
  );
  const blocks = blocksOf([...functions, ...calls].join("\n"));
  assert.equal(blocks.length, STATEMENTS.length);
  STATEMENTS.forEach(([code, base, part, value], index) => {
    const start = code.lastIndexOf(base + part);
    const mark = " ".repeat(start) + "~".repeat(base.length) + "^".repeat(part.length);
    assert.ok(blocks[index].includes(`    ${code}\n    ${mark}\n`), blocks[index]);
    assert.ok(blocks[index].includes(value), blocks[index]);
    assert.match(blocks[index], /local: i \(number\) -> 1/);
    assert.doesNotMatch(blocks[index], /hunter2/);
  });
});

test("following a path runs no getter, trap or call, and passes no self-description", () => {
  const [block] = blocksOf(`let ran = 0;
    class Sealed { inside = "private-thing"; [Debug.repr]() { return "sealed"; } }
    function f(lazy: any, proxy: any, sealed: any, none: any) {
      return none.a + lazy.value.b + proxy.c.d + lazy.next().e + sealed.inside;
    }
    ${
    report(`f({ get value() { return ++ran; }, next: () => ++ran },
      new Proxy({}, { getOwnPropertyDescriptor: () => void ++ran, get: () => ++ran }), new Sealed())`)
  }
    Debug.debugException(new Error("ran " + ran));`).map((one, _, all) => one + all[1]);
  assert.match(block, /Error: ran 0/);
  assert.doesNotMatch(block, /value: |private-thing/);
});

test("a callback's parameter is not taken for its caller's variable", () => {
  const [block] = blocksOf(`function f(rows: any[], row: any) {
      const prices = rows.map((row) => row.price.cents);
      return prices;
    }
    ${report("f([{ price: null }], { price: { cents: 77 } })")}`);
  assert.deepEqual(block.match(/value: .*/g), ["value: row.price -> null"]);
});

test("a statement that spans lines is shown whole, and a function's body is not", () => {
  const [block] = blocksOf(`function f(user: any) {
  const other = 1
  const card = {
    name: user.name,
    city: user.address.city,
  }
  return card
}
try {
  [{ name: "Ann" }].forEach((user) => {
    f(user);
  });
} catch (error) { Debug.debugException(error); }`);
  assert.ok(
    block.includes(`
  | const card = {
  |   name: user.name,
  >   city: user.address.city,
            ~~~~~~~~~~~~^^^^^
  | }
`),
    block,
  );
  assert.equal(block.match(/^ {2}>/gm).length, 1);
});

test("in a large value, what leads to the failure comes before its neighbours", () => {
  const [block] = blocksOf(`function total(rows: any[], small: object) {
      for (let i = 0; i < rows.length; i++) rows[i].price.toFixed(2);
    }
    function main() {
      const rows = Array.from({ length: 5000 }, (_, id) => ({ id, price: id === 4321 ? null : id }));
      const empty = [];
      total(rows, { a: { b: [1, {}] } });
    }
    ${report("main()")}`);
  assert.match(
    block,
    /local: rows \(Array\) ->\n +4321 \(Object\) ->\n +price \(null\) -> null\n +id \(number\) -> 4321\n/,
  );
  assert.match(block, /\.\.\. 4996 more members \(set DETAIL to full\)/);
  assert.match(
    block,
    /local: small \(Object\) ->\n +a \(Object\) ->\n +b \(Array\) ->\n +0 \(number\) -> 1\n/,
  );
  assert.match(
    block,
    /local: rows \(Array\) -> \[\{ id: 0, price: 0 \}, .* more\]\n +local: empty \(Array\) -> \[\]\n/,
  );
  assert.match(block, /^Left out: .*XDBG_DETAIL=full/m);
  assert.doesNotMatch(block, /WARNING/);
});

const ROWS = `const make = () => Array.from({ length: 300 }, (_, id) => "row" + id);
  function f(rows: string[]) { throw new Error("x"); }`;

test("full detail, a raised limit, and variables that are passed in or named keep every member", () => {
  const blocks = blocksOf(`${ROWS}
    function g(options: (rows: string[]) => object) {
      const rows = make();
      try { f([]); } catch (error) { Debug.debugException(error, options(rows)); }
    }
    g(() => ({}));
    g((rows) => ({ locals: { given: rows } }));
    g(() => ({ inspectLocalVars: ["rows"] }));
    for (const changes of [{ DETAIL: "full" }, { MAX_ITEMS: 2000 }]) {
      Debug.reset();
      Debug.setConfig(changes);
      ${report("f(make())")}
    }
    Debug.setConfig({ MAX_ITEMS: 60 });
    ${report("f(make())")}`);
  assert.deepEqual(blocks.map((block) => block.includes('"row299"')), [
    false,
    true,
    true,
    true,
    true,
    false,
  ]);
  assert.doesNotMatch(blocks[3], /\^|value: |Left out/);
  assert.match(blocks[5], /"row59"\n +\.\.\. 240 more members \(raise MAX_ITEMS\)/);
});

test("a secret that is left out of a block is still masked where it is repeated", () => {
  const [block] = blocksOf(
    `function f(rows: any[]) { throw new Error("no login with " + rows[200].password); }
    ${report(`f(Array.from({ length: 300 }, (_, id) => ({ password: "s3cret-" + id * 7919 })))`)}`,
  );
  assert.match(block, /Error: no login with \[REDACTED\]/);
  assert.doesNotMatch(block, /s3cret-\d/);
});

test("an object that is shown elsewhere names that place", () => {
  const [block] = blocksOf(`function f(rows: string[], again: string[]) {
      throw Object.assign(new Error("x"), { rows });
    }
    function g(a: object, b: object) { throw new Error("y"); }
    ${ROWS.replace("function f", "function unused")}
    ${report("const rows = make(); f(rows, rows)")}`);
  assert.match(block, /local: again \(Array\) -> same as rows among the error's fields/);
});

test("a crash's sections take a few lines, with no address and none of our packages", () => {
  const [block] = blocksOf(`globalThis.added = {};\nconst none: any = undefined;\nnone.x;`);
  const sections = block.slice(block.indexOf("globals():"));
  assert.match(
    sections,
    /global: added \(Object\) -> \{\}\nmodules\(\):\n[^]*main\.ts\n[^]*runtime \(string\)/,
  );
  assert.ok(sections.split("\n").length < 16, sections);
  assert.doesNotMatch(
    sections,
    /127\.0|::1|network|babel|magic-string|jridgewell|x\/debug|WARNING/,
  );
});

test("a stack that was appended to another gets a traceback of its own", () => {
  const [block] = blocksOf(`function read() { throw new RangeError("past the end"); }
    function load() {
      try { read(); } catch (inner) {
        const outer = new Error("cannot load");
        outer.stack += "\\nCaused by: " + inner.stack;
        throw outer;
      }
    }
    ${report("load()")}`);
  const [own, cause] = block.split("  cause:\n");
  assert.doesNotMatch(own, /in read/);
  assert.match(cause, /in read\n[^]*RangeError: past the end/);
});

const PARTS = [
  `"é\\u0007\\u009b\\n😀".repeat(N * 40)`,
  `"x".repeat(N * 90)`,
  `new Uint8Array(N * 30)`,
  `Array.from({ length: N }, (_, id) => ({ id, text: "line\\n".repeat(id), more: [[id]] }))`,
  `Object.fromEntries(Array.from({ length: N }, (_, id) => ["漢".repeat(id * 3) + "\\n" + id, id]))`,
  `new Map(Array.from({ length: N }, (_, id) => [{ id }, new Set([id])]))`,
  `Array.from({ length: N }).reduce((inner) => ({ inner }), 0)`,
  `new Error("long\\n".repeat(N))`,
  `N`,
];

for (const format of ["text", "json"]) {
  test(`a ${format} block stays within 150 lines and 12 KB, whatever is in scope`, () => {
    const value = fc.tuple(fc.constantFrom(...PARTS), fc.constantFrom(0, 3, 30, 200))
      .map(([code, size]) => code.replaceAll("N", String(size)));
    const frame = fc.array(value, { maxLength: 45, size: "max" });
    const programs = fc.sample(
      fc.record({
        frames: fc.array(frame, { minLength: 1, maxLength: 12 }),
        message: value,
        cause: value,
      }),
      { seed: 12, numRuns: caseCount(12) },
    );
    const source = programs.map(({ frames, message, cause }, program) =>
      frames.map((values, depth) =>
        `function f${program}_${depth}() {\n${
          values.map((code, at) => `const v${at} = ${code};\n`).join("")
        }` +
        (depth > 0
          ? `f${program}_${depth - 1}();`
          : `throw Object.assign(new Error(String(${message}), { cause: ${cause} }), { field: ${cause} });`) +
        "\n}\n"
      ).join("") +
      `try {\nf${program}_${
        frames.length - 1
      }();\n} catch (error) {\nDebug.debugCritical(error);\n}`
    ).join("\n");
    const log = logOf(source, { XDBG_FORMAT: format });
    const blocks = format === "text" ? log.match(BLOCK) : log.trimEnd().split("\n");
    assert.equal(blocks.length, programs.length, log.slice(0, 2000));
    for (const block of blocks) {
      assert.ok(block.split("\n").length <= 150, block);
      assert.ok(new TextEncoder().encode(block).length <= 12_000, block);
    }
    assert.ok(blocks.some((block) => block.length > 7000));
  });
}

test("a frame whose parameters fail to destructure shows what it was passed", () => {
  const blocks = blocksOf(
    `function label({ name }: { name: string }, prefix: string, more: Map<string, number>, last = 1) {
      return prefix + name;
    }
    class Table {
      put(title: string, [first]: number[], other: string) { return first; }
    }
    function render(options: any, password: string) {
      const user = options.user;
      ${report(`label(user, "Dr", options.more)`)}
      ${report(`new Table().put(options.title, null, password)`)}
    }
    render({ more: 7, title: "T" }, ["hunt", "er2"].join(""));`,
  );
  assert.match(
    blocks[0],
    /in label\n(?:.*\n){1,2} +local: arguments\[0\] \(undefined\).*\n +local: prefix \(string\) -> "Dr"\n +local: more \(number\) -> 7\nTypeError/,
  );
  assert.match(
    blocks[1],
    /local: title \(string\) -> "T"\n +local: arguments\[1\] \(null\) -> null\nTypeError/,
  );
});

test("a fault on a constant is placed where the constant is used", () => {
  const [block] = blocksOf(`async function plan(id: number) {
      const row: any = undefined;
      return row.plan;
    }
    ${report("await plan(1)")}`);
  assert.equal(block.match(/ in plan$/gm).length, 1);
  assert.match(block, /line 4, in plan\n +return row\.plan;\n +~{3}\^{5}\n/);
});
