import assert from "node:assert/strict";
import process from "node:process";
import { test } from "node:test";
import fc from "fast-check";
import { compilePattern, type PatternOptions } from "../../src/records/pattern/pattern.ts";
import { COLOUR, PLAIN } from "../../src/records/presentation.ts";
import { type LogRecord, newRecord, valueGroup } from "../../src/records/record.ts";
import { caseCount } from "../support/case_count.ts";
import { runSource } from "../support/programs.ts";

const TIME = new Date(2027, 0, 3, 15, 4, 5).getTime() * 1000 + 6007;
const SITE = { file: "/app/src/db.pool.ts", line: 12, column: 3, function: "connect" };

function record(changes: Partial<LogRecord> = {}): LogRecord {
  return { ...newRecord(30, "app.db", "slow"), time: TIME, id: 0xbeef, ...changes };
}

function show(pattern: string, changes?: Partial<LogRecord>, options?: PatternOptions) {
  const text = compilePattern(pattern, options).format(record(changes), PLAIN);
  assert.ok(text.endsWith("\n"));
  return text.slice(0, -1);
}

function check(style: PatternOptions["style"], cases: [string, unknown, string][]) {
  for (const [pattern, v, expected] of cases) {
    assert.equal(show(pattern, { context: { v } }, { style }), expected, pattern);
  }
}

test("the % style gives what Python 3.11 gives", () => {
  check("%", [
    ["%(v)-8s|", "INFO", "INFO    |"],
    ["%(v)8s|", "é😀", "      é😀|"],
    ["%(v).2s", "😀😀😀", "😀😀"],
    ["%(v)03d", 7, "007"],
    ["%(v)+05d", -42, "-0042"],
    ["%(v) d", 4.9, " 4"],
    ["%(v).4d", 12, "0012"],
    ["%(v).2f", 0.125, "0.12"],
    ["%(v).0f", 2.5, "2"],
    ["%(v).1f", 1e+22, "10000000000000000000000.0"],
    ["%(v)#06x", 255, "0x00ff"],
    ["%(v)X", -255, "-FF"],
    ["%(v)#o", 8, "0o10"],
    ["%(v).2e", 99999, "1.00e+05"],
    ["%(v)g", 1.234e-05, "1.234e-05"],
    ["%(v)G", 1234567, "1.23457E+06"],
    ["%(v)c", 65, "A"],
    ["%(v)r", "it's\n", '"it\'s\\n"'],
    ["%(v)r", "a\"b'\\", "'a\"b\\'\\\\'"],
    ["%(v)a", "é😀", "'\\xe9\\U0001f600'"],
    ["100%% %(v)s%%", 1, "100% 1%"],
  ]);
});

test("the { style gives what Python 3.11 gives", () => {
  check("{", [
    ["{v:<8}|", "INFO", "INFO    |"],
    ["{v:*^7}", "ab", "**ab***"],
    ["{v:5}", 42, "   42"],
    ["{v:5}|", "42", "42   |"],
    ["{v!r:>6}", "a", "   'a'"],
    ["{v:03.0f}", 7, "007"],
    ["{v:,}", 1234567, "1,234,567"],
    ["{v:012,.2f}", -1234.5, "-0,001,234.50"],
    ["{v:#_b}", 255, "0b1111_1111"],
    ["{v:=+6d}", 12, "+   12"],
    ["{v:.1%}", 0.256, "25.6%"],
    ["{v:z.1f}", -0.01, "0.0"],
    ["{v:.3}", 1.23456, "1.23"],
    ["{v[0]}", ["a"], "a"],
    ["{{{v}}}", 1, "{1}"],
  ]);
});

test("the $ style gives what Python 3.11 gives", () => {
  check("$", [
    ["$v!", "a", "a!"],
    ["${v}s", 2, "2s"],
    ["$$$v", 5, "$5"],
  ]);
});

test("datefmt gives what Python 3.11's strftime gives", () => {
  const cases = [
    ["%Y-%m-%dT%H:%M:%S.%f", "2027-01-03T15:04:05.006007"],
    ["%a %A %b %B %h %^b", "Sun Sunday Jan January Jan JAN"],
    ["%-d/%-m/%y %_d %e %j %C", "3/1/27  3  3 003 20"],
    ["%I %-I %l %k %p %P", "03 3  3 15 PM pm"],
    ["%G-W%V-%u %g %U %W %w", "2026-W53-7 26 01 00 0"],
    ["%c|%x|%X", "Sun Jan  3 15:04:05 2027|01/03/27|15:04:05"],
    ["%D %F %T %R %r", "01/03/27 2027-01-03 15:04:05 15:04 03:04:05 PM"],
    ["%%f %%%f%t%Q %", "%f %006007\t%Q %"],
  ];
  for (const [datefmt, expected] of cases) {
    assert.equal(show("%(asctime)s", {}, { datefmt }), expected);
  }
  assert.equal(show("%(asctime)s", {}, { datefmt: "" }), "2027-01-03 15:04:05,006");
});

test("the zone and its offset follow daylight saving", () => {
  const { stdout } = runSource(
    `import { compileStrftime } from "@x/debug/src/records/pattern/strftime.ts";
    const write = compileStrftime("%H %z %:z %Z");
    console.log([0, 6].map((month) => write(Date.UTC(2027, month) * 1000)).join());`,
    { env: { TZ: "Europe/Berlin" } },
  );
  assert.equal(stdout, "01 +0100 +01:00 CET,02 +0200 +02:00 CEST\n");
});

test("a record's attributes have Python's names", () => {
  assert.equal(
    show("[%(asctime)s] {%(pathname)s:%(lineno)d} %(levelname)-8s %(name)s: %(message)s", {
      site: SITE,
    }),
    "[2027-01-03 15:04:05,006] {/app/src/db.pool.ts:12} WARNING  app.db: slow",
  );
  assert.equal(
    show("%(filename)s %(module)s %(funcName)s %(levelno)s %(msecs)03d %(id)s", { site: SITE }),
    "db.pool.ts db.pool connect 30 006 0x0000beef",
  );
  assert.equal(show("%(process)d %(created)d"), `${process.pid} ${Math.floor(TIME / 1e6)}`);
  assert.equal(show("%(filename)s:%(lineno)d"), "(unknown file):0");
});

test("only the attributes of the call site ask for it", () => {
  const ofSite = ["filename", "funcName", "lineno", "module", "pathname"];
  const others = "args asctime created exc_info exc_text levelname levelno message msecs msg " +
    "name process processName relativeCreated stack_info taskName thread threadName";
  const all = [...ofSite, ...others.split(" ")];
  assert.deepEqual(all.filter((name) => compilePattern(`%(${name})s`).needsSite), ofSite);
  assert.deepEqual(all.filter((name) => show(`%(${name})s`) === "-"), []);
});

test("fields go by name or path, and cannot take a built-in's place", () => {
  const context = { name: "forged", "a.b": 1, user: { id: 7 }, none: null };
  assert.equal(
    show("%(name)s %(a.b)s %(user.id)d %(user)s %(none)s %(gone)03d %(constructor)s", { context }),
    'app.db 1 7 {"id":7} null   - -',
  );
  assert.equal(show("%(context)s", { context }), JSON.stringify(context));
  assert.equal(show("%(context)s %(v).2f", { context: { v: "text" } }), '{"v":"text"} text');
});

test("users' text cannot forge a line or steer a terminal", () => {
  const text = "a\n\x1b[2J";
  assert.equal(
    show("%(message)s %(v)s %(context)s", { message: text, context: { v: text } }),
    'a\n    \\x1b[2J a\n    \\x1b[2J {"v":"a\\n\\u001b[2J"}',
  );
});

test("colour does not count towards a width", () => {
  assert.equal(
    compilePattern("%(levelname)-8s|").format(record(), COLOUR),
    `${COLOUR.warning("WARNING ")}|\n`,
  );
});

test("an exception block and values follow the line", () => {
  const error = { type: "RangeError", message: "bad", frames: [] };
  assert.match(
    show("%(message)s", { class: "E", level: 40, error }),
    /^slow\n-- START OF EXCEPTION \(E 0x0000beef\) --\n.* \[app.db\] slow\n[^]*RangeError: bad\n-- END OF EXCEPTION --$/,
  );
  const value = { name: "n", type: "number", text: "1" };
  assert.equal(show("%(name)s", { message: "", value }), "app.db\n  n (number) -> 1");
  assert.equal(
    show("%(message)s", { value: valueGroup("locals", [value]) }),
    "slow\n  local: n (number) -> 1",
  );
});

test("a bad pattern is refused with its position", () => {
  const cases: [string, PatternOptions["style"], RegExp][] = [
    ["ab %(name)", "%", /position 4, expected a placeholder/],
    ["%(name)s 100%", "%", /position 13, .*%% for a percent sign/],
    ["%(name)1001s", "%", /position 1, .*at most 1000/],
    ["jsno", "%", /"json".*no placeholder$/],
    ["a {message}", "%", /Did you mean style "\{"/],
    ["{name} }", "{", /position 8/],
    ["{} {name}", "{", /position 1/],
    ["${name", "$", /position 1/],
  ];
  for (const [pattern, style, message] of cases) {
    assert.throws(() => compilePattern(pattern, { style }), { name: "SyntaxError", message });
  }
});

test("any pattern is refused clearly, or writes any record safely and within bounds", () => {
  const run = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 3 });
  const spec = run(..."-+ #0,_.<^=z19", ".3", "999", "99999999999");
  const letter = fc.constantFrom(..."sradxXobeEfgGcn%");
  const pattern = fc.tuple(fc.constantFrom("%", "{", "$"), spec, letter, run(..."%{}$(v) "));
  const value = fc.oneof(fc.double(), fc.integer(), fc.string({ unit: "binary" }), fc.jsonValue());
  fc.assert(
    fc.property(pattern, value, run(..."%%-_:zfcZ9"), ([style, flags, type, tail], v, datefmt) => {
      const start = {
        "%": `%(asctime)s %(v)${flags}${type}`,
        "{": `{asctime} {v:${flags}${type}}`,
        "$": "$asctime $v",
      }[style];
      let compiled;
      try {
        compiled = compilePattern(start + tail, { style, datefmt });
      } catch (error) {
        return assert.match(String(error), /^SyntaxError: Cannot use the format .* position \d+/);
      }
      const text = compiled.format(record({ context: { v } }), PLAIN);
      assert.ok(text.length < 3000 + 20 * JSON.stringify(v).length);
      assert.doesNotMatch(text.replace(/\n {4}|\n$|\t/g, ""), /[\p{Cc}\p{Cs}]/u);
    }),
    { seed: 4, numRuns: caseCount(3000) },
  );
});
