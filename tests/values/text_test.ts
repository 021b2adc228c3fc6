import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { escapeText, unescapeText } from "../../src/values/escape.ts";
import { oneLine } from "../../src/values/one_line.ts";
import { valueBody, valueText } from "../../src/values/value_text.ts";
import { caseCount } from "../support/case_count.ts";
import { nodes } from "./show.ts";

const unit = fc.constantFrom(
  ..."\\xu0a\n\r\t\x1b\x85\u2028\u202e ",
  "\ud83d",
  "\ude00",
  "\\x1b",
  "\\u2028",
);
const nasty = fc.string({ unit });
const anything = fc.anything({
  key: nasty,
  values: [nasty, fc.double(), fc.bigInt()],
  withMap: true,
  withSet: true,
  withTypedArray: true,
  withSparseArray: true,
});
const RAW = /[^\P{Cc}\n\t]|[\u2028\u202e]|\p{Cs}/u;

test("escaping leaves no control character and can be undone", () => {
  fc.assert(
    fc.property(nasty, (text) => {
      const escaped = escapeText(text, "");
      assert.doesNotMatch(escaped, RAW);
      assert.equal(unescapeText(escaped), text);
    }),
    { seed: 1, numRuns: caseCount(2000) },
  );
  assert.equal(escapeText("C:\\users\n\x1b", "  "), "C:\\users\n  \\x1b");
});

test("any value gives indented lines, one bounded line, and plain JSON", () => {
  fc.assert(
    fc.property(nasty, anything, fc.integer({ min: 3, max: 80 }), (name, value, width) => {
      const [node] = nodes({ [name]: value });
      const text = valueText(node, "  ", "local");
      assert.match(text, /^(?: {2}[^\n]*\n)+$/);
      assert.doesNotMatch(text, RAW);
      const line = oneLine(node, width).text;
      assert.ok(line.length <= width && !line.includes("\n") && !RAW.test(line), line);
      assert.deepEqual(JSON.parse(JSON.stringify(node)), node);
    }),
    { seed: 1, numRuns: caseCount(300) },
  );
});

test("a labelled value of several lines has an end marker", () => {
  const [bill, total] = nodes({ bill: { total: 5n }, total: 5n });
  assert.equal(valueText(total, "  ", "local"), "  local: total (bigint) -> 5n\n");
  assert.equal(
    valueText(bill, "  ", "local"),
    "  local: bill (Object) ->\n    total (bigint) -> 5n\n  END of local: bill\n",
  );
  assert.equal(valueBody(bill, ""), "(Object) ->\n  total (bigint) -> 5n\n");
});

test("one line says whether it is complete", () => {
  const [list] = nodes({ list: [100, 200, 300, 400] });
  assert.deepEqual(oneLine(list, 20), { text: "[100, 200, 300, 400]", complete: true });
  assert.deepEqual(oneLine(list, 16), { text: "[100, 200, ...]", complete: false });
});
