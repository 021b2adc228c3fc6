/** Keeps the last so many items. */
export class Newest<Item> {
  readonly #size: number;
  #items: Item[] = [];

  constructor(size: number) {
    this.#size = size;
  }

  add(item: Item): void {
    if (this.#items.push(item) > 2 * this.#size + 16) this.#items = this.items();
  }

  /** Oldest first. */
  items(): Item[] {
    return this.#items.slice(Math.max(0, this.#items.length - this.#size));
  }
}
