import { nextMicrotask } from "./next_microtask.ts";

/** Orders calls and failures. Rewritten code advances it as each async call begins. */
export class Clock {
  now = 0;
  /** No `throw` from before this time is still unwinding. */
  settled = 0;
  #watching = false;

  /** The time of a failure. */
  tick(): number {
    if (!this.#watching) this.#watch();
    return ++this.now;
  }

  #watch(): void {
    nextMicrotask(() => {
      this.settled = this.now;
      this.#watching = false;
    });
    this.#watching = true;
  }
}
