import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { caseCount } from "../support/case_count.ts";
import { project, run } from "../support/programs.ts";
import { generateProgram } from "./program_generator.ts";

const SEED = 20261219;
const PROGRAMS = caseCount(200);

// A dependency, and so not rewritten. Each program runs several times, failing at different calls of `risk`.
const HOST = `
const effects = [], failures = [], functions = [];
let program, calls, period, left;
export function begin(index) { effects[program = index] ??= []; }
export function* runs() { for (period of [1, 2, 3, 5, 8, 13, 1000]) { calls = 0; left = 12; yield; } }
export const fuel = () => left-- > 0;
export const later = (fn) => functions.push([program, fn]);
export function note(value) { effects[program].push(String(value)); return 2; }
export function risk(truth) {
  note(JSON.stringify(truth));
  if (++calls % period) return calls % 3;
  const error = new Error("call " + calls);
  failures.push({ program, error, truth });
  throw error;
}
async function drive(fn) {
  const result = fn(1);
  if (!result?.next) return await result;
  for (let step; !(step = result.next(3)).done;) note(step.value);
}
export async function finish(store) {
  for (const [index, fn] of functions) {
    begin(index);
    for (const _ of runs()) {
      const clock = (async () => { for (let tick = 0; tick < 8; tick++) note(await "tick"); })();
      await Promise.all([drive(fn).then(note, note), clock]);
    }
  }
  const captures = failures.map(({ program, error, truth }) => {
    const capture = store?.trailOf(error)?.captures[0];
    const variables = capture?.unit.variables(capture).filter(([name]) => !/^(error|_)$/.test(name));
    return { program, truth, shown: Object.fromEntries(variables ?? []) };
  });
  console.log(JSON.stringify({ effects, captures }));
}`;

interface Outcome {
  effects: string[][];
  captures: { program: number; truth: object; shown: object }[];
}

const choices = fc.array(fc.noBias(fc.nat(9999)), { minLength: 600, maxLength: 600 });
const programs = fc.sample(choices, { seed: SEED, numRuns: PROGRAMS }).map(generateProgram);
let outcomes: Outcome[] | undefined;

function runBoth(): Outcome[] {
  const folder = project({
    "node_modules/host.mjs": HOST,
    "main.js":
      `import { begin, finish, fuel, later, note, risk, runs } from "./node_modules/host.mjs";
      import { localsStore } from "@x/debug/src/captures/locals_store.ts";
      ${programs.map((program, index) => `begin(${index});\n${program}`).join("\n")}
      await finish(localsStore());`,
  });
  return [false, true].map((preload) => {
    const { stdout, stderr } = run(join(folder, "main.js"), { preload });
    assert.equal(stderr, "");
    return JSON.parse(stdout);
  });
}

test("generated programs have the same results and order of effects when rewritten", () => {
  const [plain, rewritten] = outcomes ??= runBoth();
  assert.ok(plain.effects.flat().length > 20 * PROGRAMS);
  programs.forEach((program, index) => {
    assert.deepEqual([rewritten.effects[index], program], [plain.effects[index], program]);
  });
});

test("the variables captured in generated programs are those in scope at the throw", () => {
  const [, { captures }] = outcomes ??= runBoth();
  assert.ok(captures.length > 3 * PROGRAMS);
  for (const { program, truth, shown } of captures) {
    const message = `${JSON.stringify({ shown, truth })} in\n${programs[program]}`;
    assert.deepEqual(shown, truth, message);
  }
});
