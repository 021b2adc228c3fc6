import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Debug, extractStack, formatException } from "../../mod.ts";
import { logOf } from "../support/logs.ts";
import { capped, PATIENT, victim } from "./victims.ts";

const PIECES = [
  ...["\n    at ", "\n  at async ", "\n", "\r", " (", ")", "@", ":", ":1", ":1:2", ":0:0", " "],
  ...[":99999999999", "/", "/a.ts", "/b.js", "../", "C:\\", "file://", "file:///%", "%00", "%ff"],
  ...["https://h/", "node:fs", "/node_modules/", "eval at ", "<anonymous>", "native", " [as ", "]"],
  ...["Object.", "new ", "?v=1", ".ts?", "\0", "\x1b[31m", "\ud800", "\u2028", "__proto__"],
  "\n-- END OF EXCEPTION --\n",
];
const text = fc.array(
  fc.oneof({ arbitrary: fc.constantFrom(...PIECES), weight: 9 }, {
    arbitrary: fc.string({ unit: "binary", maxLength: 4 }),
    weight: 1,
  }),
  { maxLength: 12 },
).map((pieces) => pieces.join(""));
const frame = fc.tuple(text, text, fc.nat(3)).map(([name, path, form]) =>
  [`    at ${name} (/${path}:3:4)`, `    at ${path}:3:4`, `${name}@${path}:3:4`, name][form]
);

test("any stack gives sound frames, one whole block and a steady ID", async () => {
  const errors = fc.sample(fc.tuple(text, fc.array(frame)), { seed: 8, numRuns: 200 })
    .map(([message, frames]) =>
      Object.assign(new Error(message), { stack: [`Error: ${message}`, ...frames].join("\n") })
    );
  let found = 0;
  for (const error of errors) {
    const input = JSON.stringify(error.stack);
    for (const { line, column } of extractStack(error)) {
      assert.ok([line, column].every((n) => Number.isSafeInteger(n) && n >= 0), input);
      found++;
    }
    assert.match(formatException(error), /^Error/m, input);
    const ids: number[] = [];
    const report = () => void ids.push(Debug.debugException(error));
    const log = await logOf(report);
    await logOf(report, { FORMAT: "json" });
    assert.ok(ids[0] !== 0 && ids[0] === ids[1], input);
    assert.equal(log.match(/^-- (?:START|END) OF /gm)?.length, 2, input);
    assert.doesNotMatch(log, /[^\P{Cc}\n\t]/u, input);
  }
  assert.ok(found > errors.length);
});

test("stacks of a megabyte, made of any one piece, are got through", PATIENT, async () => {
  const { stdout, stderr } = await capped(
    victim(`
      Debug.setDebugFile("/dev/null");
      for (const piece of ${JSON.stringify([...PIECES, "/a", "\n    at /a.ts:1:2"])}) {
        const run = (length) => piece.repeat(length / piece.length);
        for (const stack of [run(1e6) + "@:1", "\\n    at f (/" + run(1e6) + ":1:2)", ("\\n    at /" + run(8000) + ":1:2").repeat(10)]) {
          const id = Debug.debugException(Object.assign(new Error(), { stack }));
          console.log(id > 0, encodeURI(JSON.stringify(piece)));
        }
      }
    `),
    700,
  );
  assert.equal(stderr, "");
  assert.match(stdout, /^(?:true .*\n)+$/);
});
