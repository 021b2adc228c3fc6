import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { parseIni } from "../../src/config/ini_config.ts";
import { parseLiteral } from "../../src/config/python_literal.ts";
import { SourceError } from "../../src/config/source.ts";
import { ConfigError, Field } from "../../src/loggers/dict_config/field.ts";
import { makePlan } from "../../src/loggers/dict_config/plan.ts";
import { caseCount } from "../support/case_count.ts";
import { sample } from "./setup.ts";

const PIECES = [
  ..."()[]{},:=;#'\"\\%*+-\n\t 019ar.é\0",
  ..."** // << None sys.stdout __proto__ %(stem)s [DEFAULT] args= kwargs= 'a' \\U000f \\x4".split(
    " ",
  ),
];
const noise = fc.array(fc.constantFrom(...PIECES), { maxLength: 12 }).map((all) => all.join(""));

function failsClearly(action: () => unknown) {
  try {
    action();
  } catch (error) {
    assert.ok(error instanceof SourceError || error instanceof ConfigError, String(error));
    assert.doesNotMatch(error.message, /undefined|\[object/);
  }
}

test("literals have the values that Python gives them", () => {
  const cases: [string, unknown][] = [
    ["('a.log', 'a', 10*1024*1024, 5)", ["a.log", "a", 10485760, 5]],
    ["(2**3**2, 1<<2+1, (1+2)*3, 9-4-1, 7//2, 1_000, 0x10)", [512, 8, 9, 4, 3, 1000, 16]],
    [String.raw`(r'C:\new', 'C:\logs\\a', u"\xe9\t" 'b' + '#')`, [
      "C:\\new",
      "C:\\logs\\a",
      "é\tb#",
    ]],
    ["[None, True, (1,), (1), ()] # why", [null, true, [1], 1, []]],
    ["'a',", ["a"]],
  ];
  for (const [text, value] of cases) assert.deepEqual(parseLiteral(text), value);
});

test("code, huge numbers and deep nesting are refused", () => {
  for (const text of ["f()", "'a'.upper()", "9**9**9", "1//0", "'a'*9", "(".repeat(5000), "('a"]) {
    assert.throws(() => parseLiteral(text), SourceError, text);
  }
});

test("any args give a value or a clear error", () => {
  const check = (text: string) => failsClearly(() => parseLiteral(text));
  fc.assert(fc.property(noise, check), { seed: 4, numRuns: caseCount(3000) });
});

test("any damage to an INI file gives a configuration or a clear error", () => {
  const clean = sample("ini");
  const damage = fc.tuple(fc.nat(clean.length), fc.nat(12), noise);
  const property = fc.property(fc.array(damage, { maxLength: 3 }), (edits) => {
    const text = edits.reduce(
      (text, [at, cut, added]) => text.slice(0, at) + added + text.slice(at + cut),
      clean,
    );
    failsClearly(() => makePlan(new Field(parseIni(text, "/a.ini").config), new Map()));
  });
  fc.assert(property, { seed: 4, numRuns: caseCount(1000) });
});
