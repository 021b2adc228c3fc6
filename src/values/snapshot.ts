import type { Limits } from "./limits.ts";
import { Masker } from "./masker.ts";
import type { Sharing } from "./sharing.ts";
import type { ValueNode } from "./value_node.ts";
import { Walker } from "./walker.ts";

export { type Limits, MAX_DEPTH_LIMIT } from "./limits.ts";

/** Turns the live values of one record into bounded, redacted plain data. Only what serves a saved crash may throw. */
export class Snapshot {
  readonly #limits: Limits;
  readonly #masker: Masker;
  readonly #walker: Walker;
  readonly #taken: ValueNode[][] = [];

  /** `caller` is the function that the recursion warning names. */
  constructor(limits: Limits, caller: string) {
    this.#limits = limits;
    this.#masker = new Masker(limits);
    this.#walker = new Walker(limits, caller, this.#masker);
  }

  /** One value that was asked for by itself. It is masked if `name` is a secret's name. */
  take(name: string, value: unknown): ValueNode {
    return this.#walk([[name, value]], true)[0];
  }

  /** Several values, which share what is left of `maxValues` fairly. Each entry gets a node. */
  takeAll(entries: readonly (readonly [string, unknown])[]): ValueNode[] {
    return this.#walk(entries, false);
  }

  /** Like `takeAll`, for fields that programs read: an object that appears twice is data twice. */
  takeData(entries: readonly (readonly [string, unknown])[]): ValueNode[] {
    this.#walker.repeats = true;
    try {
      return this.#walk(entries, false);
    } finally {
      this.#walker.repeats = false;
    }
  }

  /** Like `takeAll`, for a focused block: an object that belongs to a library gets a summary. */
  takeFocused(entries: readonly (readonly [string, unknown])[]): ValueNode[] {
    this.#walker.summarises = true;
    try {
      return this.#walk(entries, false);
    } finally {
      this.#walker.summarises = false;
    }
  }

  /**
   * The values of a saved crash. They have bounds of their own, and are masked at once, by their own
   * secrets and those of the record.
   */
  takeShared(entries: readonly (readonly [string, unknown])[], sharing: Sharing): ValueNode[] {
    this.#masker.renew();
    const walker = new Walker(this.#limits, "SAVE_CRASHES", this.#masker);
    walker.sharing = sharing;
    const nodes = walker.walk(entries, false, this.#limits.maxValues);
    this.#masker.maskRepeats(nodes);
    return nodes;
  }

  /** Source text, masked, with every line left on its number. */
  source(text: string): string {
    return this.#masker.source(text);
  }

  /** A message, cut to `maxString` and masked, the secrets masked by name so far included. */
  text(text: string): string {
    try {
      return this.#masker.message(text);
    } catch {
      return "[Unreadable]";
    }
  }

  /** Masks, in every node taken, the repeats of secrets that were masked by name. */
  finish(): void {
    for (const nodes of this.#taken) {
      try {
        this.#masker.maskRepeats(nodes);
      } catch {
        // Out of stack. What could not be checked must not be shown.
        for (const node of nodes) {
          node.children = node.hexdump = undefined;
          node.text = "[Unreadable]";
        }
      }
    }
  }

  #walk(entries: readonly (readonly [string, unknown])[], alone: boolean): ValueNode[] {
    const nodes = this.#walker.walk(entries, alone, this.#limits.maxValues - this.#walker.taken);
    // A copy, since the caller may rearrange its list before `finish`.
    this.#taken.push(nodes.slice());
    return nodes;
  }
}
