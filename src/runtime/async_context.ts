/** A value that follows a call through its `await`s, timers and callbacks. */
import type * as AsyncHooks from "node:async_hooks";
import { attempt, builtin, nodeProcess } from "./platform.ts";
import { IS_WORKERD, workerdHooks } from "./workerd.ts";

type Work = (...args: never[]) => unknown;

/** workerd has no `enterWith`. On the late Bun 1.3 versions, an `await` after it is a segfault. */
const MUST_RUN: boolean = IS_WORKERD || /^1\.3\.\d\d/.test(nodeProcess?.versions.bun ?? "");

function asyncHooks(): typeof AsyncHooks | undefined {
  return IS_WORKERD ? workerdHooks() : attempt(() => builtin("node:async_hooks"));
}

function newStorage<T>(): AsyncHooks.AsyncLocalStorage<T> | undefined {
  const hooks = asyncHooks();
  return hooks && new hooks.AsyncLocalStorage();
}

function stay(): void {}

/** `work`, to be run later with all the async contexts of now, such as a tracer's active span. */
export function inPresentContext(work: () => void): () => void {
  return attempt(() => asyncHooks()?.AsyncLocalStorage.bind(work)) ?? work;
}

/**
 * Holds one value per chain of calls. Without `AsyncLocalStorage`, as in a browser, the value lasts
 * until the first `await`.
 */
export class AsyncContext<T> {
  // Made on first use: on Node 20 a storage in use slows every promise in the process.
  #storage: AsyncHooks.AsyncLocalStorage<T | undefined> | undefined;
  #withoutStorage: T | undefined;

  /** The value of the innermost `run` that led to this call. */
  get(): T | undefined {
    return this.#storage?.getStore() ?? this.#withoutStorage;
  }

  /** Calls `fn`, which sees `value`, as does all that it starts. */
  run<R>(value: T, fn: () => R): R {
    const leave = this.enter(value);
    try {
      return this.carry(value, fn)();
    } finally {
      leave();
    }
  }

  /**
   * `run` in parts that add no frame to the stack: enter, call what `carry` gives, and then call the
   * result of this, before any `await`.
   */
  enter(value: T): () => void {
    const storage = this.storage();
    if (!storage) {
      const outer = this.#withoutStorage;
      this.#withoutStorage = value;
      return (): void => void (this.#withoutStorage = outer);
    }
    if (MUST_RUN) return stay;
    const outer = storage.getStore();
    storage.enterWith(value);
    return (): void => storage.enterWith(outer);
  }

  /** `fn` itself, or where `enter` cannot set the value, `fn` bound to it. */
  carry<Fn extends Work>(value: T, fn: Fn): Fn {
    const storage = this.#storage;
    if (!MUST_RUN || !storage) return fn;
    return Function.prototype.bind.call(storage.run, storage, value, fn);
  }

  /** The runtime's own. On Bun its `run` costs less than `enter`, but adds a frame to the stack. */
  storage(): AsyncHooks.AsyncLocalStorage<T | undefined> | undefined {
    return this.#storage ??= newStorage();
  }
}
