/** Carries an observer through a call, a promise or a generator. */
import { isPromise } from "../runtime/introspection.ts";
import { isObject } from "../values/properties.ts";
import type { Observer } from "./observer.ts";

type Steps = Generator<unknown, unknown> | AsyncGenerator<unknown, unknown>;

/** Hands a failure to the observer: gives what stands in for it, or rethrows. */
export function recover(observer: Observer, error: unknown): unknown {
  const replacement = observer.threw(error);
  if (!replacement) throw error;
  return replacement.value;
}

function finish(observer: Observer, value: unknown): unknown {
  observer.returned?.(value);
  return value;
}

function chain(observer: Observer, promise: Promise<unknown>): Promise<unknown> {
  return Promise.prototype.then.call(
    promise,
    (value) => finish(observer, value),
    (error) => recover(observer, error),
  );
}

function followValue(observer: Observer, value: unknown): unknown {
  // `instanceof` alone would run the traps of a proxy anywhere in the prototype chain.
  if (!(isObject(value) && isPromise(value) && value instanceof Promise)) {
    return finish(observer, value);
  }
  if (observer.promised) {
    observer.promised(value);
    return value;
  }
  // A subclass's constructor and `then` are foreign code, and chaining would run them.
  if (Object.getPrototypeOf(value) !== Promise.prototype) return finish(observer, value);
  const chained = chain(observer, value);
  // Such as a `cancel` method. Symbols are left out: Node keeps a promise's async context in them.
  for (const key of Object.getOwnPropertyNames(value)) {
    Reflect.defineProperty(chained, key, Object.getOwnPropertyDescriptor(value, key)!);
  }
  return chained;
}

/** The generator's steps, each run within the observer's context. */
function stepsOf(observer: Observer, generator: Steps): Steps {
  if (!observer.enter) return generator;
  const step = (method: "next" | "throw" | "return") => (value: unknown): unknown => {
    const leave = observer.enter!();
    try {
      const apply = observer.carry?.(Reflect.apply) ?? Reflect.apply;
      return apply(generator[method], generator, [value]);
    } finally {
      leave();
    }
  };
  const steps = { next: step("next"), throw: step("throw"), return: step("return") };
  const iterate = (): unknown => steps;
  return { [Symbol.iterator]: iterate, [Symbol.asyncIterator]: iterate } as unknown as Steps;
}

function* relay(observer: Observer, steps: Generator<unknown, unknown>): Generator {
  let [value, failed]: [unknown, boolean] = [undefined, false];
  try {
    return value = yield* steps;
  } catch (error) {
    failed = true;
    return recover(observer, error);
  } finally {
    if (!failed) observer.returned?.(value);
  }
}

async function* relayAsync(observer: Observer, steps: AsyncGenerator): AsyncGenerator {
  let [value, failed]: [unknown, boolean] = [undefined, false];
  try {
    return value = yield* steps;
  } catch (error) {
    failed = true;
    return recover(observer, error);
  } finally {
    if (!failed) observer.returned?.(value);
  }
}

function followGenerator(start: (observer: Observer, steps: never) => Steps): Follower {
  return (observer, result) => {
    const generator = result as Steps;
    const relayed = start(observer, stepsOf(observer, generator) as never);
    return Object.setPrototypeOf(relayed, Object.getPrototypeOf(generator));
  };
}

/** Takes what a function returned, and gives what its caller gets. */
export type Follower = (observer: Observer, result: unknown) => unknown;

const FOLLOWERS: Record<string, Follower | undefined> = {
  // An async function's promise is new, so nobody can tell a chained one from it.
  AsyncFunction: (observer, result) =>
    result instanceof Promise ? chain(observer, result) : finish(observer, result),
  GeneratorFunction: followGenerator(relay),
  AsyncGeneratorFunction: followGenerator(relayAsync),
};

/** The follower for a kind of function, by its `Symbol.toStringTag`. */
export function followerFor(kind: unknown): Follower {
  return typeof kind === "string" && FOLLOWERS[kind] || followValue;
}
