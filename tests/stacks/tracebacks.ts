// @ts-nocheck: tests are untyped, and pass wrong types on purpose
// Runs a project and reads the tracebacks that it logs.
import assert from "node:assert/strict";
import { join } from "node:path";
import { run } from "../support/programs.ts";

/** The ID and the shown frames, outermost first, of each block. */
export function tracebacks(folder, entry, options = {}) {
  const env = { XDBG_FORMAT: "json", XDBG_FOLD_REPEATS: "0", XDBG_DETAIL: "full", ...options.env };
  const { stderr } = run(join(folder, entry), { ...options, env });
  const lines = stderr.split("\n").filter((line) => line !== "");
  assert.ok(lines.length > 0 && lines.every((line) => line.startsWith("{")), stderr);
  return lines.map((line) => JSON.parse(line)).map((record) => ({
    id: record.id ?? record.error.id,
    frames: record.error.frames.filter((frame) => !frame.folded),
  }));
}

export const placeOf = ({ file, line }) => `${file}:${line}`;
export const namesOf = ({ variables = [] }) => variables.map(({ name }) => name);
