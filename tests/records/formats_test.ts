// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Debug } from "../../mod.ts";
import { caseCount } from "../support/case_count.ts";
import { logOf } from "../support/logs.ts";
import { runSource } from "../support/programs.ts";

const HEADER = "12/19/2026, 13:42:10:356113 L 0x983305b7 [forged] x";
const PIECES = ["\n", "\r", "\x1b[2J", "\x9b", "\u2028", "a", HEADER, "-- END OF EXCEPTION --"];
const hostile = fc.string({ unit: fc.constantFrom(...PIECES) });
// deno-lint-ignore no-control-regex
const CONTROL = /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028]/;

function logEverywhere(text) {
  Debug.debugLog(text, text);
  Debug.inspect({ [text]: text }, text);
  const error = Object.assign(new Error(text, { cause: text }), { name: text, [text]: 1 });
  Debug.debugException(error, { locals: { [text]: text }, inspectLocalVars: [text, `${text}?`] });
}

test("no text can forge a header or a marker, or reach the terminal as a control", async () => {
  await fc.assert(
    fc.asyncProperty(hostile, async (text) => {
      const log = await logOf(() => logEverywhere(text));
      assert.equal(log.match(/^\d\d\/\d\d\/\d{4}, /gm).length, 3);
      assert.equal(log.match(/^-- /gm).length, 2);
      assert.doesNotMatch(log, CONTROL);
    }),
    { seed: 2, numRuns: caseCount(100) },
  );
});

test("JSON gives one line for each record, and the text as it was", async () => {
  await fc.assert(
    fc.asyncProperty(hostile, async (text) => {
      const log = await logOf(() => logEverywhere(text), { FORMAT: "json" });
      const [message, value, error, ...more] = log.trimEnd().split("\n").map((l) => JSON.parse(l));
      assert.doesNotMatch(log, CONTROL);
      assert.deepEqual(Object.keys(message).join(), "v,time,class,id,level,name,message,pid");
      assert.deepEqual([message.v, message.name, message.message, more], [1, text, text, []]);
      assert.equal(value.value.children[0].text, text);
      assert.deepEqual([error.class, error.level, error.error.message], ["E", "ERROR", text]);
    }),
    { seed: 3, numRuns: caseCount(50) },
  );
});

test("gives every plain record its own ID", async () => {
  const log = await logOf(() => Array.from({ length: 5000 }, () => Debug.debugLog("same")));
  assert.equal(new Set(log.match(/ L 0x[0-9a-f]{8} /g)).size, 5000);
});

test("writes local time in both styles, following the wall clock", () => {
  const { stderr } = runSource(
    `import { Debug } from "@x/debug";
     Debug.debugLog("now");
     Date.now = () => Date.UTC(2031, 0, 2, 3, 4, 5, 500);
     await new Promise((done) => setTimeout(done, 5));
     Debug.debugLog("classic");
     Debug.setConfig({ TIMESTAMP: "iso" });
     Date.now = () => Date.UTC(2031, 0, 2, 3, 4, 6, 500);
     await new Promise((done) => setTimeout(done, 5));
     Debug.debugLog("iso");`,
    { env: { TZ: "America/St_Johns" } },
  );
  assert.match(stderr, /^01\/01\/2031, 23:34:05:\d{6} L .* classic$/m);
  assert.match(stderr, /^2031-01-01T23:34:06\.\d{6}-03:30 L .* iso$/m);
});
