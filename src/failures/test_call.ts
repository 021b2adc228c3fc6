/** What rewritten code says about a call to a test runner. */

/** The part of the process's state that rewritten code hands such a call's arguments to. */
export const TESTS_PART = "tests";

/** The functions that run around tests, in every runner's spelling. */
export const HOOK: RegExp =
  /^(?:(?:before|after)(?:All|Each)?|setup|teardown|suite(?:Setup|Teardown))$/;

/**
 * A hook's name, or: `test` or `suite` to declare one; `mark` for `t.todo()` and `t.skip()`;
 * `condition` for `test.todoIf(condition)`.
 */
export type Role = string;

/**
 * `each`: it runs for each row of a table. `excused`: its failure is no failure. `conditional`: it
 * is excused if the last `condition` held. `inner`: it is a method of a running test's context.
 */
export type Trait = "each" | "excused" | "conditional" | "inner";

/** A call to a runner. */
export type TestCall = readonly [Role, ...Trait[]];

/** A test, a hook or a suite, as it was declared. */
export interface Declared {
  role: string;
  name: string;
  parent: Declared | undefined;
  each: boolean;
  /** The runner does not count its failure as one. */
  excused: boolean;
  /** Whether this failure is to have no block. */
  isQuiet?(error: unknown): boolean;
  retries: number | undefined;
  /** How many tries in a row have failed. */
  failures: number;
}
