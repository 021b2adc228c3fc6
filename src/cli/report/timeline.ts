const MAX_SLOTS = 256;

/** Counts events over time in bounded memory: its slots widen as they grow too many. */
export class Timeline {
  #width = 1;
  #slots = new Map<number, number>();

  /** Adds `count` events at a time in microseconds. */
  add(time: number, count: number): void {
    this.#put(Math.floor(time / this.#width), count);
    while (this.#slots.size > MAX_SLOTS) {
      const narrow = this.#slots;
      this.#slots = new Map();
      this.#width *= 2;
      for (const [slot, events] of narrow) this.#put(Math.floor(slot / 2), events);
    }
  }

  /** The counts in `length` equal steps from `start` to `end`. */
  bars(start: number, end: number, length: number): number[] {
    const bars = new Array<number>(length).fill(0);
    for (const [slot, count] of this.#slots) {
      const step = Math.floor((slot * this.#width - start) / (end - start + 1) * length);
      bars[Math.max(0, Math.min(length - 1, step))] += count;
    }
    return bars;
  }

  #put(slot: number, count: number): void {
    this.#slots.set(slot, (this.#slots.get(slot) ?? 0) + count);
  }
}
