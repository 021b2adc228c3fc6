// @ts-nocheck: tests are untyped
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { parseRecord } from "../../src/reader/parse_record.ts";
import { Splitter } from "../../src/reader/splitter.ts";
import { formatJson } from "../../src/records/json_format.ts";
import { PLAIN } from "../../src/records/presentation.ts";
import { newRecord } from "../../src/records/record.ts";
import { formatText } from "../../src/records/text_format.ts";
import { caseCount } from "../support/case_count.ts";

const PIECES = [
  ...["~", "^", " ", "\t", "a", "|", ">", " -> ", '"', "\\", "\\x41", "\n", "\x1b", "é"],
  ...["value: ", "local: ", "[2 more variables]", "Bug: 0x00000001", " WARNING: ", "Left out: "],
];
const text = fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 5 });
const code = text.map((some) => some.trim() || "~^");
const some = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
const partial = (model, ...requiredKeys) =>
  fc.record(model, { requiredKeys, noNullPrototype: true });

const summary = text.map((inner) => ({
  name: "row",
  type: "Object",
  text: `{ note: ${JSON.stringify(inner)}, … }`,
}));
const shortened = fc.constant({
  name: "order",
  type: "Object",
  children: [
    {
      name: "memo",
      type: "string",
      text: "ab",
      omitted: { count: 1, unit: "characters", limit: "DETAIL" },
    },
  ],
  omitted: { count: 9, unit: "members", limit: "DETAIL" },
});
const facts = partial({
  mark: fc.constantFrom("^", "~~^^", "   ~^", "\t^~"),
  values: some(partial(
    { expression: text.map((key) => `row[${JSON.stringify(key)}]`), value: text },
    "expression",
    "value",
  )),
  variables: some(fc.oneof(summary, shortened)),
  moreVariables: fc.integer({ min: 1, max: 99 }),
});
const frame = fc.tuple(code, facts, fc.option(fc.tuple(fc.array(text), fc.nat(4), fc.array(text))))
  .map(([source, rest, around]) => {
    const place = { file: "a.ts", line: 50, column: 0, function: "f", source, ...rest };
    if (!around) return place;
    const [before, indent, after] = around;
    const lines = [...before, " ".repeat(indent) + source, ...after];
    return { ...place, statement: { line: 50 - before.length, lines } };
  });

const WRITERS = [
  (record) => formatText(record, { timestamp: "iso", palette: PLAIN, brief: false }),
  formatJson,
];
const read = (written) => parseRecord(written, { skipped: 0 });
const failure = (more) => ({ ...newRecord(40, "Error", "no"), class: "E", ...more });

test("a focused block reads back to the same data, whatever its source and values hold", () => {
  fc.assert(
    fc.property(some(frame), some(frame), text, fc.nat(), (frames, inner, leftOut, bug) => {
      const cause = { type: "Error", message: "why", frames: inner };
      const related = [{ relation: "cause", error: cause }];
      const error = { type: "Error", message: "no", frames, related, leftOut: `3${leftOut}` };
      for (const write of WRITERS) {
        const record = read(write(failure({ bug, error })));
        assert.deepEqual([record.bug, record.error], [bug, error]);
      }
    }),
    { numRuns: caseCount(300), seed: 1 },
  );
});

test("a folded line keeps its bug apart from its message and fields", () => {
  for (const write of WRITERS) {
    const line = { bug: 0, repeats: 3, message: "Bug: 0x00000002", context: { bug: 5 } };
    const { bug, repeats, message, context, value } = read(write(failure(line)));
    assert.deepEqual({ bug, repeats, message, context, value }, { ...line, value: undefined });
  }
});

test("a folded line keeps its bug after an editor has changed the file's end", () => {
  const written = WRITERS[0](failure({ bug: 9, repeats: 3 }));
  for (const edited of [written.trimEnd(), `${written}   \n`, `${written.trimEnd()} \n`]) {
    const bugs = [];
    const splitter = new Splitter("a.log", (found) => bugs.push(read(found).bug));
    splitter.push(edited);
    splitter.end();
    assert.deepEqual([bugs, splitter.skipped], [[9], 0]);
  }
});

test("a JSON record with a damaged new fact is skipped", () => {
  const place = { file: "a.ts", line: 1, function: "f" };
  for (const fact of [{ mark: 1 }, { values: [{}] }, { statement: {} }, { moreVariables: "x" }]) {
    const error = { type: "Error", message: "", frames: [{ ...place, ...fact }] };
    assert.equal(read(formatJson(failure({ error }))), undefined);
  }
});
