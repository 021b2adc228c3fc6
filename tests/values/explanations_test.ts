import assert from "node:assert/strict";
import { test } from "node:test";
import { Redactor } from "../../src/values/redaction.ts";

test("an explanation after a secret's name stays readable, and a value does not", () => {
  const redactor = new Redactor(true);
  for (const text of ["Invalid token: expired", "Missing password: please set one"]) {
    assert.equal(redactor.maskText(text), text);
  }
  for (const text of ["Invalid token: hunter", "token=expired", "Authorization: JWT abc"]) {
    assert.match(redactor.maskText(text), /[ =]\[REDACTED\]$/);
  }
});
