/** Timers, as an object, around a function and as a decorator. */
import { logMessage } from "../core/messages.ts";
import type { AnyFunction } from "../decorators/callee.ts";
import { type Decorator, dispatch } from "../decorators/decorator.ts";
import type { Observer } from "../decorators/observer.ts";
import { type Behaviour, wrap } from "../decorators/wrap.ts";
import { checkValue, FUNCTION, STRING } from "../records/options.ts";
import { watchPromise } from "../runtime/promise_watch.ts";

/** A running timer. `using` stops it at the end of its block. */
export interface Timer extends Disposable {
  /** Logs the time since the start, the first time that it is called, and returns it in ms. */
  stop(): number;
}

// Compilers that lower `using` fall back on the same symbol.
const DISPOSE: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for("Symbol.dispose");

function start(label: string): () => number {
  const started = performance.now();
  let elapsed: number | undefined;
  return (): number => {
    if (elapsed !== undefined) return elapsed;
    elapsed = performance.now() - started;
    logMessage(label, `Elapsed: ${elapsed.toFixed(2)}ms`);
    return elapsed;
  };
}

function timing(label: string): Observer {
  const stop = start(label);
  return { returned: stop, threw: () => void stop() };
}

/** Times `work`, which may be async, and gives its result. A failure is timed too. */
export function timer<Result>(label: string, work: () => Result): Result;
/**
 * Starts a timer that logs `[label] Elapsed: 12.34ms` when it stops.
 *
 * @example
 * ```ts
 * import { timer } from "@x/debug";
 *
 * {
 *   using _ = timer("parse");
 *   JSON.parse("[1, 2, 3]");
 * }
 * const text = await timer("read", () => new Response("body").text());
 * ```
 */
export function timer(label?: string): Timer;
export function timer(label: string = "timer", work?: AnyFunction): unknown {
  checkValue("a timer's label", label, STRING);
  if (work === undefined) {
    const stop = start(label);
    return { stop, [DISPOSE]: (): void => void stop() } satisfies Timer;
  }
  checkValue("a timer's work", work, FUNCTION);
  return wrap(work, { name: "timer", prepare: () => () => timing(label) }, {})();
}

function timingCalls(label?: string): Behaviour {
  if (label !== undefined) checkValue("a timer's label", label, STRING);
  return {
    name: "timed",
    prepare: (callee) => (self) => {
      const observer = timing(callee.label(label, self));
      return { ...observer, promised: (promise) => void watchPromise(promise, observer.returned!) };
    },
  };
}

/** As a standard decorator, bare. */
export function timed(value: unknown, context: DecoratorContext): void;
/** As a bare member decorator under `experimentalDecorators`. */
export function timed(target: object, key: string | symbol, member: PropertyDescriptor): void;
/** Wraps a function, or the methods of a class. */
export function timed<Target extends CallableFunction | NewableFunction>(
  target: Target,
  label?: string,
): Target;
/**
 * Logs how long each call takes, under `label` or else the function's name.
 *
 * @example
 * ```ts
 * import { timed } from "@x/debug";
 *
 * class Index {
 *   @timed
 *   build(): void {}
 * }
 * new Index().build(); // [Index.build] Elapsed: 0.01ms
 * ```
 */
export function timed(label?: string): Decorator;
export function timed(...args: unknown[]): unknown {
  return dispatch(args, timingCalls);
}
