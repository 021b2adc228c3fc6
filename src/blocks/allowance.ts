/** How many at once, and how long each further one takes. */
export interface Rate {
  burst: number;
  everyMs: number;
}

/** Allows a burst, and after it one more at each interval. */
export class Allowance {
  readonly #rate: Rate;
  #left: number;
  #at = performance.now();

  constructor(rate: Rate) {
    this.#rate = rate;
    this.#left = rate.burst;
  }

  /** Uses one up, if one is left. */
  take(): boolean {
    const { burst, everyMs } = this.#rate;
    const now = performance.now();
    this.#left = Math.min(burst, this.#left + Math.max(0, now - this.#at) / everyMs);
    this.#at = now;
    return this.#left >= 1 && this.#left-- > 0;
  }
}
