/** A value that follows a call through its `await`s, timers and callbacks. */
import { attempt, builtin } from "./platform.ts";

interface Storage<T> {
  getStore(): T | undefined;
  enterWith(value: T | undefined): void;
}

function synchronousStorage<T>(): Storage<T> {
  let current: T | undefined;
  return {
    getStore: (): T | undefined => current,
    enterWith(value: T | undefined): void {
      current = value;
    },
  };
}

function createStorage<T>(): Storage<T> {
  const hooks = attempt(() => builtin("node:async_hooks"));
  return hooks ? new hooks.AsyncLocalStorage<T>() : synchronousStorage<T>();
}

/** `work`, to be run later with all the async contexts of now, such as a tracer's active span. */
export function inPresentContext(work: () => void): () => void {
  return attempt(() => builtin("node:async_hooks")?.AsyncLocalStorage.bind(work)) ?? work;
}

/** Holds one value per chain of calls. In a browser the value lasts until the first `await`. */
export class AsyncContext<T> {
  // Made on first use: on Node 20 a storage in use slows every promise in the process.
  #storage: Storage<T> | undefined;

  /** The value of the innermost `run` that led to this call. */
  get(): T | undefined {
    return this.#storage?.getStore();
  }

  /** Calls `fn`, which sees `value`, as does all that it starts. */
  run<R>(value: T, fn: () => R): R {
    const leave = this.enter(value);
    try {
      return fn();
    } finally {
      leave();
    }
  }

  /** `run` in two halves, adding no frame to the stack. Call the result before any `await`. */
  enter(value: T): () => void {
    const storage = this.#storage ??= createStorage<T>();
    const outer = storage.getStore();
    storage.enterWith(value);
    return (): void => storage.enterWith(outer);
  }
}
