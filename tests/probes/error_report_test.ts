// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { test } from "node:test";
import { Debug, errorReport, withContext } from "../../mod.ts";
import { logOf, occurrences } from "../support/logs.ts";

test("errorReport gives the block's ID, bug and redacted data, and is no repeat", async () => {
  const error = new RangeError("no page for s3cr-key");
  const locals = { page: 7, apiKey: "s3cr-key" };
  let report;
  const text = await logOf(() => {
    for (let n = 0; n < 50; n++) {
      report = withContext({ job: 1 }, () => errorReport(error, { locals }));
    }
    Debug.debugException(error, { locals });
  }, { FORMAT: "json", FOLD_REPEATS: true });
  assert.equal(occurrences(text, "\n"), 1);
  const record = JSON.parse(text);
  assert.deepEqual([report.id, report.bug], [Number(record.id), Number(record.bug)]);
  assert.equal(report.message, "no page for [REDACTED]");
  assert.deepEqual(report.context, { job: 1 });
  assert.deepEqual(report.scopes.at(-1).variables, { page: 7, apiKey: "[REDACTED]" });
});

test("errorReport takes any thrown value", () => {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  for (const thrown of [undefined, null, 1n, Symbol("s"), proxy, Object.create(null)]) {
    assert.equal(typeof JSON.parse(JSON.stringify(errorReport(thrown, null))).message, "string");
  }
  assert.equal(errorReport("text", { fingerprint: 5 }).bug, 5);
});
