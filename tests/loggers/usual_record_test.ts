// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { FileHandler, getLogger, RollingFileHandler } from "../../mod.ts";
import { formatJson } from "../../src/records/json_format.ts";
import { newRecord } from "../../src/records/record.ts";
import { tempDir } from "../support/programs.ts";

function loggerWith(name, handler) {
  const log = getLogger(name);
  log.propagate = false;
  log.addHandler(handler);
  return log;
}

test("a JSON line holds its fields as JSON.stringify writes them, in any order of kinds", () => {
  const values = ["", 'a "b"\n', "é😀", true, false, null, 0, -1.5, 1e21, [1], { a: "b" }];
  const contexts = [{}, ...values.flatMap((a) => values.map((b) => ({ a, 'b"': b })))];
  for (const context of contexts) {
    const record = { ...newRecord(20, "app", "done"), context };
    const tail = (line) => line.slice(line.indexOf('"message"'));
    const fields = `"context":${JSON.stringify(context)}`;
    assert.equal(tail(formatJson(record)), `"message":"done","pid":${process.pid},${fields}}\n`);
    assert.equal(
      tail(formatJson({ ...record, repeats: 2 }, null)),
      `"message":"done","pid":null,${fields},"repeats":2}\n`,
    );
  }
});

test("a field named like `value` is masked only where a neighbour names a secret", () => {
  const seen = [];
  const log = loggerWith("pairs", { emit: (record) => seen.push(record.context) });
  log.warning("set", { name: "colour", value: "dark-red" });
  log.warning("set", { name: "API_TOKEN", value: "dark-red" });
  log.bind({ key: "password" }).warning("set", { newValue: 1234 });
  log.warning("set", { value: "dark-red", httpOnly: true });
  assert.deepEqual(seen, [
    { name: "colour", value: "dark-red" },
    { name: "API_TOKEN", value: "[REDACTED]" },
    { key: "password", newValue: "[REDACTED]" },
    { value: "[REDACTED]", httpOnly: true },
  ]);
});

test("a handler whose own format() leaves out the line end does not hang the program", () => {
  for (const Base of [FileHandler, RollingFileHandler]) {
    class Bare extends Base {
      format(record) {
        return record.message;
      }
    }
    const path = join(tempDir(), "log");
    const handler = new Bare(path);
    loggerWith(`bare.${Base.name}`, handler).warning("no line end");
    handler.close();
    assert.equal(readFileSync(path, "utf8"), "no line end");
  }
});
