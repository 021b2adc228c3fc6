/** Follows one call of a test, a hook or a suite, to learn whether it fails. */
import type { Variable } from "../captures/captured_locals.ts";
import { config } from "../core/state.ts";
import { safely } from "../records/failures.ts";
import { isPromise } from "../runtime/introspection.ts";
import { attempt, runtime } from "../runtime/platform.ts";
import { isObject, ownData, readData } from "../values/properties.ts";
import { logTestFailure } from "./test_block.ts";
import { type Declared, HOOK } from "./test_call.ts";
import { rowName, testFields } from "./test_names.ts";
import { promptAt } from "./test_prompt.ts";
import { defaultRetries } from "./test_retries.ts";
import { type Body, dropStandInFrame, type Run } from "./test_stand_in.ts";
import { testOfHook } from "./test_tasks.ts";

/** What Mocha gives a body as `this`. */
interface MochaContext {
  test?: { type?: string; currentRetry?(): number; retries?(): number };
  timeout?(ms: number): void;
}

/** The suite whose body is running. */
export const suites: { current?: Declared } = {};
/** The running test that each context, the `t` of `t.step`, was given to. */
export const contexts: WeakMap<object, Declared> = new WeakMap();

/** How `this.skip()` and its like end a test. */
const SKIP = /^Pending(?:Error)?$/;
/** Bun's report would name the place of our `throw`. */
const MAY_THROW = runtime !== "bun";
const then = Promise.prototype.then;

/** The fields of the test that began last, for as long as its runner waits for its `done`. */
export const waiting: { fields?(): Variable[] } = {};

let last: { error: unknown } | undefined;

const isExcused = (one?: Declared): boolean => !!one && (one.excused || isExcused(one.parent));

function willRetry(declared: Declared, self: unknown): boolean {
  if (declared.role !== "test") return false;
  const test = (self as MochaContext | undefined)?.test;
  if (test?.currentRetry && test.retries) return test.currentRetry() < test.retries();
  if (++declared.failures <= (declared.retries ?? defaultRetries())) return true;
  declared.failures = 0;
  return false;
}

/** A table's rows can hold functions, and Vitest's context is one. */
function isDone(value: unknown, { each }: Declared): value is Body {
  if (typeof value !== "function" || "task" in value) return false;
  return !each || (runtime === "bun" && /^(?:bound )?done$/.test(String(ownData(value, "name"))));
}

function suiteRun(suite: Declared): Run {
  const outer = suites.current;
  suites.current = suite;
  return {
    returned(result: unknown): unknown {
      suites.current = outer;
      return result;
    },
    threw(error: unknown): never {
      suites.current = outer;
      attempt(() => dropStandInFrame(error));
      throw error;
    },
  };
}

/** Starts to follow a call. A callback among `given` is replaced by one that is watched. */
export function runOf(declared: Declared, self: unknown, given: unknown[]): Run {
  const name = declared.each ? attempt(() => rowName(declared.name, given)) : undefined;
  const test = HOOK.test(declared.role) ? attempt(() => testOfHook(given[0])) : undefined;
  const running = { ...declared, name: name ?? declared.name, parent: test ?? declared.parent };
  if (declared.role === "suite") return suiteRun(running);
  const [context] = given;
  if (declared.role === "test" && isObject(context)) contexts.set(context, running);
  const before = last;
  let hasFailed = false;

  /** Gives a promise while the prompt is open. */
  function fail(error: unknown): Promise<void> | undefined {
    return safely("a failing test", () => {
      const isFirst = !hasFailed;
      hasFailed = true;
      // One layer of a test library may hand a body's error to the next.
      const isShown = last !== before && isObject(error) && last?.error === error;
      const isSkip = SKIP.test(String(readData(readData(error, "constructor"), "name")));
      const counts = isFirst && !isShown && !isSkip && !isExcused(running) &&
        !declared.isQuiet?.(error) &&
        !willRetry(declared, self) && config.LOG_TESTS;
      dropStandInFrame(error);
      if (!counts) return undefined;
      last = { error };
      logTestFailure(error, fields());
      const prompt = promptAt(error);
      if (prompt) attempt(() => (self as MochaContext).timeout?.(0));
      return prompt;
    });
  }

  function rethrow(error: unknown): Promise<never> {
    const prompt = fail(error);
    if (!prompt && !MAY_THROW) return Promise.reject(error);
    if (!prompt) throw error;
    return prompt.then(() => Promise.reject(error));
  }

  function pass<Value>(value: Value): Value {
    if (!hasFailed) declared.failures = 0;
    return value;
  }

  const final = given.at(-1);
  const done = attempt(() => isDone(final, declared)) ? final as Body : undefined;
  const fields = (): Variable[] => testFields(running, self, context);
  waiting.fields = done && fields;
  if (done) {
    given[given.length - 1] = function (this: unknown, ...results: unknown[]): unknown {
      if (waiting.fields === fields) waiting.fields = undefined;
      const prompt = results[0] ? fail(results[0]) : pass(undefined);
      if (!prompt) return Reflect.apply(done, this, results);
      prompt.then(() => Reflect.apply(done, this, results));
    };
  }

  return {
    returned(result: unknown): unknown {
      if (!isObject(result)) return done ? result : pass(result);
      if (isPromise(result)) return then.call(result, done ? undefined : pass, rethrow);
      const foreign = attempt(() => readData(result, "then"));
      if (typeof foreign !== "function") return done ? result : pass(result);
      // Such as a query builder, which starts only if the runner asks for its result.
      return {
        then: (resolve: Body, reject: Body): unknown =>
          foreign.call(result, (value: unknown) => resolve(pass(value)), (error: unknown) => {
            const prompt = fail(error);
            return prompt ? prompt.then(() => reject(error)) : reject(error);
          }),
      };
    },
    threw(error: unknown): unknown {
      if (!done) return rethrow(error);
      // A body that takes a callback may not return a promise.
      const prompt = fail(error);
      if (!prompt && !MAY_THROW && error) return void done(error);
      if (!prompt) throw error;
      prompt.then(() => done(error));
    },
  };
}
