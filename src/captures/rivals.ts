import type { Passage } from "./passage.ts";

const KEPT = 8;

/** The passages of a value that a newer one displaced before anybody was seen to take them. */
export class Rivals {
  #passages: Passage[] = [];
  /** Of those that are no longer kept, the latest times. */
  #began = -1;
  #arrived = -1;
  /** One of those that a `catch` got; one that lingers, if any does. */
  #caught: Passage | undefined;

  /** Notes a displaced passage that is open. */
  add(passage: Passage): void {
    this.#passages = this.#passages.filter((old) => old !== passage && old.isOpen);
    if (this.#passages.push(passage) <= KEPT) return;
    const oldest = this.#passages.shift()!;
    if (!oldest.isCaught) this.#began = Math.max(this.#began, oldest.began);
    else if (!this.#caught?.lingers || !this.#caught.isOpen) this.#caught = oldest;
    this.#arrived = Math.max(this.#arrived, oldest.arrived);
  }

  /** Whether one may be the failure of a call that was made after `time`. */
  beganAfter(time: number): boolean {
    return this.#began > time ||
      this.#passages.some((one) => one.isOpen && !one.isCaught && one.began > time);
  }

  /** Those that are kept, and of the others one that a `catch` got. */
  get earlier(): Passage[] {
    return this.#caught ? [this.#caught, ...this.#passages] : this.#passages;
  }

  /** Whether one failed while the call of `passage` was running. */
  overlap(passage: Passage): boolean {
    return this.#arrived > passage.began ||
      this.#passages.some((one) => one !== passage && one.isOpen && one.arrived > passage.began);
  }
}
