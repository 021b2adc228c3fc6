// What it means for the preload to leave a program as it was.
import assert from "node:assert/strict";
import { availableParallelism } from "node:os";
import type { Outcome } from "./launch.ts";

/** Options for a `describe` whose tests each wait for one process at a time. */
export const SIDE_BY_SIDE = { concurrency: availableParallelism() };

export interface Expectation {
  /** Matches stdout. Without it or `statuses`, two runs that fail alike would compare equal. */
  prints?: RegExp;
  /** Of the responses, in order. */
  statuses?: number[];
  /** The exit code: 0 unless given, and any for a server. */
  code?: number;
}

/** Asserts that a run did the program's work. */
export function assertWorks(outcome: Outcome, { prints, statuses, code }: Expectation) {
  const all = `exit ${outcome.code ?? outcome.signal}\n${outcome.stdout}${outcome.stderr}`;
  assert.ok(prints || statuses, "The case expects neither output nor responses");
  if (!statuses || code !== undefined) assert.equal(outcome.code, code ?? 0, all);
  if (statuses) assert.ok(outcome.responses, all);
  if (statuses) assert.deepEqual(outcome.responses.map(({ status }) => status), statuses);
  if (prints) assert.match(outcome.stdout, prints);
}

/** Asserts that two runs differ in nothing but their debug logs. */
export function assertSame(preloaded: Outcome, plain: Outcome) {
  for (const part of ["stderr", "stdout", "responses", "code", "signal"]) {
    assert.deepEqual({ [part]: preloaded[part] }, { [part]: plain[part] });
  }
}

/** Asserts that the preload was on: its run alone logged `variable`, as `id (number) -> 7`. */
export function assertVariable(preloaded: Outcome, plain: Outcome, variable: string) {
  assert.ok(preloaded.log.includes(`local: ${variable}`), `No ${variable} in:\n${preloaded.log}`);
  assert.ok(!plain.log.includes(`local: ${variable}`), `${variable} is logged without the preload`);
  assert.doesNotMatch(preloaded.log, /\$xd_/);
}
