// @ts-nocheck: tests are untyped
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { caseCount } from "../support/case_count.ts";
import { project, run } from "../support/programs.ts";
import { generateThrows } from "./throw_generator.ts";

const PROGRAMS = caseCount(400);

// A dependency, and so not rewritten. Pauses differ in length, so that users overtake each other.
const HOST = `
import { liveFrames } from "@x/debug/src/captures/captured_locals.ts";
export const USERS = ["ann", "bob", "cy"], reports = [];
let turn = 0;
export async function pause() {
  const length = turn++ * 7 % 5;
  if (length === 4) await new Promise(setImmediate);
  for (let left = length; left > 0; left--) await null;
}
export function raise(error) { throw error; }
export async function slowly(work) { try { await work(); } finally { await new Promise(setImmediate); } }
export const report = {
  exception(user, error) {
    const shown = liveFrames(error).flatMap((frame) =>
      (frame.variables ?? []).filter(([name]) => name === "user").map(([, owner]) => [frame.function, owner]));
    reports.at(-1).push({ user, shown });
  },
};`;

const choices = fc.array(fc.noBias(fc.nat(9999)), { minLength: 12, maxLength: 12 });
const programs = fc.sample(choices, { seed: 20261219, numRuns: PROGRAMS }).map(generateThrows);
let reports: { user: string; shown: [fn: string, owner: string][] }[][] | undefined;

function runAll() {
  const folder = project({
    "node_modules/host.mjs": HOST,
    "main.js":
      `import { pause, raise, report, reports, slowly, USERS } from "./node_modules/host.mjs";
      ${
        programs.map(({ code }) => `reports.push([]);\nawait (async () => {\n${code}\n})();`).join(
          "\n",
        )
      }
      console.log(JSON.stringify(reports));`,
  });
  const { stdout, stderr } = run(join(folder, "main.js"), { preload: true });
  assert.equal(stderr, "");
  return JSON.parse(stdout);
}

test("a value that many calls throw never shows one user the variables of another", () => {
  const wrong = (reports ??= runAll())!.flatMap((own, index) => {
    assert.equal(own.length, 3);
    const mixed = own.find(({ user, shown }) => shown.some(([, owner]) => owner !== user));
    return mixed ? [`${JSON.stringify(mixed)} in\n${programs[index].code}`] : [];
  });
  assert.equal(
    wrong.length,
    0,
    `${wrong.length} programs, such as ${wrong.slice(0, 4).join("\n\n")}`,
  );
});

test("each throw of a reused value shows all of its own calls", () => {
  assert.ok(programs.filter(({ expected }) => expected.length > 0).length > PROGRAMS / 8);
  const wrong = (reports ??= runAll())!.flatMap((own, index) => {
    const { code, expected } = programs[index];
    const short = own.find(({ shown }) =>
      expected.some((name) => !shown.some(([fn]) => fn === name))
    );
    return short ? [`${JSON.stringify(short)} in\n${code}`] : [];
  });
  assert.equal(
    wrong.length,
    0,
    `${wrong.length} programs, such as ${wrong.slice(0, 4).join("\n\n")}`,
  );
});
