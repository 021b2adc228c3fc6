/** The room that is left in a focused block. */
import type { ValueNode } from "../../values/value_node.ts";
import { valueText } from "../../values/value_text.ts";

/** What something takes in a log. */
export interface Cost {
  lines: number;
  bytes: number;
}

/** Below 150 lines and 12 KB, by what a record adds around its block. */
const LIMIT: Cost = { lines: 143, bytes: 11_250 };

function byteLength(text: string): number {
  return /[^\n -~]/.test(text) ? new TextEncoder().encode(text).length : text.length;
}

/** The cost of some data in the larger of its two forms: `text`, which ends in LF, or JSON. */
export function costOf(text: string, data: unknown): Cost {
  let lines = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) lines++;
  // JSON logs escape more than `JSON.stringify` does, but never more than text logs do.
  const json = JSON.stringify(data);
  const escapes = json.match(/[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g)?.length ?? 0;
  return { lines, bytes: Math.max(byteLength(text), byteLength(json) + 5 * escapes + 1) };
}

/** The cost of a variable at an indent. */
export function nodeCost(node: ValueNode, indent: number): Cost {
  return costOf(valueText(node, " ".repeat(indent), "local"), node);
}

/** Counts what a block has used. */
export class Budget {
  #left: Cost;

  constructor(bounded: boolean) {
    this.#left = bounded ? { ...LIMIT } : { lines: Infinity, bytes: Infinity };
  }

  /** Counts what must be shown, whether it fits or not. */
  spend({ lines, bytes }: Cost): void {
    this.#left.lines -= lines;
    this.#left.bytes -= bytes;
  }

  /** Counts `cost` in place of `refund`, if that fits. */
  afford(cost: Cost, refund: Cost = { lines: 0, bytes: 0 }): boolean {
    const extra = { lines: cost.lines - refund.lines, bytes: cost.bytes - refund.bytes };
    const fits = extra.lines <= Math.max(0, this.#left.lines) && extra.bytes <= this.#left.bytes;
    if (fits) this.spend(extra);
    return fits;
  }

  /** Makes sure of some room, in a block whose frames alone exceed the limit. */
  ensure({ lines, bytes }: Cost): void {
    this.#left = {
      lines: Math.max(this.#left.lines, lines),
      bytes: Math.max(this.#left.bytes, bytes),
    };
  }

  /** Whether more than the limit has been spent. */
  get overdrawn(): boolean {
    return this.#left.lines < 0 || this.#left.bytes < 0;
  }
}
