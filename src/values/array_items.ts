import { keysOf, type Member, type Members, type Reader } from "./kind.ts";
import { keyName, Marker, ownMember } from "./properties.ts";

/** Past this many holes in a row, listing the keys beats probing each index. */
const LONGEST_PROBE = 1024;
/** Named properties are found only by listing every index too, so only short arrays show them. */
const LONGEST_WITH_NAMES = 32;

/** The items of an array, with each run of holes as one member. */
export class ArrayItems implements Members {
  left: number;
  readonly #array: readonly unknown[];
  readonly #length: number;
  readonly #reader: Reader | undefined;
  readonly #names: string[] = [];
  #index = 0;
  #keyIndex = 0;

  constructor(array: readonly unknown[], reader: Reader | undefined) {
    this.#array = array;
    this.#length = array.length;
    this.#reader = reader;
    if (array.length <= LONGEST_WITH_NAMES) {
      const keys = Object.keys(array);
      let first = keys.length;
      while (first > 0 && String(Number(keys[first - 1]) >>> 0) !== keys[first - 1]) first--;
      if (first < keys.length) this.#names = keys.slice(first);
    }
    this.left = this.#length + this.#names.length;
  }

  next(): Member | undefined {
    if (this.left <= 0) return undefined;
    const index = this.#index;
    if (index >= this.#length) {
      const name = this.#names[this.#names.length - this.left--];
      return [name, ownMember(this.#array, name)];
    }
    const item = ownMember(this.#array, index);
    const isHole = item === undefined && !Object.hasOwn(this.#array, index);
    const count = isHole ? this.#nextItem(index) - index : 1;
    this.#index += count;
    this.left -= count;
    if (!isHole) return [index, item];
    return [index, new Marker("empty", `<${count} empty item${count === 1 ? "" : "s"}>`)];
  }

  #nextItem(hole: number): number {
    const stop = Math.min(this.#length, hole + LONGEST_PROBE);
    for (let index = hole + 1; index < stop; index++) {
      if (Object.hasOwn(this.#array, index)) return index;
    }
    if (stop === this.#length) return stop;
    const keys = keysOf(this.#array, this.#reader);
    for (; this.#keyIndex < keys.length; this.#keyIndex++) {
      const index = Number(keyName(keys[this.#keyIndex]));
      if (Number.isInteger(index) && index > hole) return Math.min(index, this.#length);
    }
    return this.#length;
  }
}
