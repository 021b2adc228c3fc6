// Taken now, since the program may patch them.
const { apply } = Reflect;
const { then } = Promise.prototype;
// With no constructor, `then` looks up no species, which the program may have replaced.
const RESOLVED = Object.assign(Promise.resolve(), { constructor: undefined });

/**
 * Runs `work` where `await undefined` would go on. No async function does it: if the stack
 * overflows as one starts, Bun rejects its promise, and that ends a program which had caught the error.
 */
export function nextMicrotask(work: () => void): void {
  apply(then, RESOLVED, [work]);
}
