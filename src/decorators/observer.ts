/** What a decorator does around a call. */

/** Follows one call to its end: for a promise until it settles, for a generator until it is done. */
export interface Observer {
  /** Sets a context for the call, or for one step of a generator. The result undoes that. */
  enter?(): () => void;
  /** After `enter`: what to call in place of `fn`, on a host where only a call sets a context. */
  carry?<Fn extends (...args: never[]) => unknown>(fn: Fn): Fn;
  /** The call gave `value`. */
  returned?(value: unknown): void;
  /** The call failed. A result stands in for the failure; without one it is rethrown. */
  threw(error: unknown): { value: unknown } | undefined;
  /**
   * A function that is not `async` returned a promise, which others may hold too. With this method,
   * the caller gets that very promise and the observer is on its own; without it, a chained one.
   */
  promised?(promise: Promise<unknown>): void;
}

/** Starts to follow a call. `undefined` lets it run unobserved. */
export type Begin = (self: unknown, args: unknown[]) => Observer | undefined;
