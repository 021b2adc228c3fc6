import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { logOf } from "../../src/reader/log_files.ts";
import { parseJson } from "../../src/reader/parse_json.ts";
import { readLog } from "../../src/reader/reader.ts";
import { wrongInCrash } from "../../src/reader/shapes.ts";
import { tempDir } from "../support/programs.ts";

const ERROR = { type: "Error", message: "late", frames: [] };
const RECORD = {
  v: 1,
  time: "2030-01-02T03:04:05.000000Z",
  class: "E",
  id: "0x00000001",
  level: "ERROR",
  name: "Error",
  message: "late",
  error: ERROR,
};

test("a log whose only record is cut short is read with its backups, however they are named", async () => {
  for (const suffix of ["1", "2030-01-02", "2030-01-02_03-04", "2030-01-02_03.repeat"]) {
    const path = join(tempDir(), "app.log");
    const line = JSON.stringify(RECORD);
    writeFileSync(`${path}.${suffix}`, `${line}\n`);
    writeFileSync(path, `${line.slice(0, -20)}\n`);
    const log = readLog(path);
    const messages = [];
    for await (const { message } of log) messages.push(message);
    assert.deepEqual([messages, log.skipped], [["late"], 1], suffix);
    assert.equal(logOf(`${path}.${suffix}.gz`), path);
  }
});

test("a part of a block that has the wrong type is refused in a log and in a crash alike", () => {
  const crash = { time: "", id: "", bug: "", thrown: [], files: [], classes: [] };
  assert.ok(parseJson(JSON.stringify(RECORD)));
  assert.equal(wrongInCrash({ ...crash, error: ERROR }), undefined);
  for (const key of ["saved", "hint", "leftOut", "modules", "system", "warnings", "history"]) {
    const error = { ...ERROR, [key]: 7 };
    assert.equal(parseJson(JSON.stringify({ ...RECORD, error })), undefined, key);
    assert.equal(wrongInCrash({ ...crash, error }), `error.${key}`);
  }
});
