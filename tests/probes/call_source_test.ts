import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { isProbe } from "../../src/probes/call_source/callee.ts";
import { argumentAt, callAt } from "../../src/probes/call_source/calls.ts";
import { parseSource } from "../../src/probes/call_source/source_file.ts";
import { tailCall } from "../../src/probes/call_source/tail_calls.ts";
import { caseCount } from "../support/case_count.ts";

/** The labels of the last call of `name`, if that is `ic`. */
function labels(source: string, name = "ic") {
  const file = parseSource("/main.tsx", source);
  const call = callAt(file, file.tokens.findLastIndex(({ text }) => text === name));
  if (!call || !isProbe(file, call.callee, "ic")) return undefined;
  return call.args.map((range) => argumentAt(file, range).text);
}

const ATOMS = [
  ...["a", "é.b", "1e-3", '",)\\""', "'(//'", "/[/,)]\\//g", "a / b / c", "a! / 2", "a++ / 2"],
  ...["new Map<a, b>()", "f<a, B<c, d>>(x)", "(x as M<a, b>[])", "<b c='>'>it's, (</b>", "<></>"],
];
const SHAPES = [
  "f(#, #)",
  "[#, #]",
  "`,${#})`",
  "({ k: # })",
  "(# < #)",
  "<i a={#}>,{#}<br /></i>",
];
const { expression } = fc.letrec<{ expression: string }>((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...ATOMS),
    fc.tuple(fc.constantFrom(...SHAPES), tie("expression"), tie("expression"))
      .map(([shape, ...parts]) => shape.replace(/#/g, () => parts.pop()!)),
  ),
}));

test("labels equal the texts of generated arguments", () => {
  const gap = fc.constantFrom(",", ",\n  ", " /* ,) */, // '(\n");
  fc.assert(
    fc.property(fc.array(expression, { maxLength: 4 }), gap, (args, between) => {
      assert.deepEqual(labels(`if (a) /'/.test(b); ic(${args.join(between)});`), args);
    }),
    { seed: 5, numRuns: caseCount(300) },
  );
});

test("no text makes the reader throw", () => {
  const pieces = "ic ( ) { } [ ] < > </ ` ${ / \\ ' , = => : . f const function return \n".split(
    " ",
  );
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 40, size: "max" }), (parts) => {
      const file = parseSource("/main.tsx", parts.join(" "));
      file.tokens.forEach(({ text, start }, at) => {
        assert.ok(file.text.startsWith(text, start));
        const call = callAt(file, at);
        if (!call) return;
        call.args.forEach((range) => argumentAt(file, range));
        isProbe(file, call.callee, "ic");
        tailCall(file, call);
      });
    }),
    { seed: 5, numRuns: caseCount(1000) },
  );
});

test("a long run of unclosed openers is read to its end", () => {
  // At this size, a reader that went back over the text for each opener would not finish.
  for (const opener of ["(", "`${", "/[", "/*", "a<", "<a>", "'\\"]) {
    assert.deepEqual(labels(`ic(x);${opener.repeat(50_000)}`), ["x"]);
  }
});

test("a name that may be something else is not taken for ic", () => {
  const imported = 'import { ic as p } from "@x/debug";';
  assert.deepEqual(labels(`${imported} xs.map(p); p(x)`, "p"), ["x"]);
  assert.deepEqual(labels('const { ic: p } = await import("@x/debug"); p(x)', "p"), ["x"]);
  for (const shadow of ["(p) => p(x)", "{ const p = f; p(x) }", "function f({ p }) { p(x) }"]) {
    assert.equal(labels(imported + shadow, "p"), undefined, shadow);
  }
  assert.equal(labels("const o = { ic(n) { return f(n) } }; o.ic(x)"), undefined);
});
