import type { Capture } from "./unit.ts";

const KEPT_INNER = 50;
const KEPT_OUTER = 50;

/** The calls that one thrown value has passed through, innermost first. */
export class Trail {
  readonly captures: Capture[] = [];
  /** How many captures are missing after the first `KEPT_INNER`. */
  dropped = 0;
  /** From here on, several callers got the error at once and their captures are mixed. */
  #forkedAt = Infinity;
  /** The error has left an async function, and no caller can have resumed yet. */
  #settling = false;

  /** The index of the first capture after the missing ones; -1 if none are missing. */
  get gapAt(): number {
    return this.dropped > 0 ? KEPT_INNER : -1;
  }

  /** The captures that are known to belong together. */
  get certain(): Capture[] {
    const last = this.captures.at(-1);
    if (this.#forkedAt >= this.captures.length) return this.captures;
    return [...this.captures.slice(0, this.#forkedAt), ...last?.end.handler ? [last] : []];
  }

  /** Adds the next call. `primitive` values have no identity, so each `throw` starts afresh. */
  add(capture: Capture, primitive: boolean): void {
    const { captures } = this;
    const { point } = capture;
    if (captures.length > 0) {
      const wasCaught = captures[captures.length - 1].end.handler !== undefined;
      const thrownAnew = point.throws && (primitive || captures[0].point === point);
      if (thrownAnew || (primitive && wasCaught)) this.#backTo(0);
      else if (wasCaught) this.#backTo(captures.findIndex((old) => old.point === point));
      if (this.#settling) this.#forkedAt = Math.min(this.#forkedAt, captures.length - 1);
      this.#forkedAt = Math.max(this.#forkedAt, 0);
    }
    if (captures.push(capture) > KEPT_INNER + KEPT_OUTER) {
      captures.splice(KEPT_INNER, 1);
      this.dropped++;
    }
  }

  /** Notes that the error has rejected an async function's promise. */
  async leftAsync(): Promise<void> {
    this.#settling = true;
    // Queued before the promise rejects, so it runs before any caller that awaits it. A capture that
    // comes sooner is from a sibling that awaited the same thing.
    // Not `then`, which the program may have patched.
    await undefined;
    this.#settling = false;
  }

  #backTo(length: number): void {
    if (length < 0) return;
    this.captures.length = length;
    if (length <= KEPT_INNER) this.dropped = 0;
    if (length <= this.#forkedAt) this.#forkedAt = Infinity;
  }
}
