/** The values of a quiet event, kept as they are now for a block that may never come. */
import type { Variable } from "../captures/captured_locals.ts";
import { PLAIN } from "../values/kind.ts";
import { hookOf, lineageOf } from "../values/lineage.ts";
import { ownEntries } from "../values/members.ts";
import { ownMember } from "../values/properties.ts";
import type { Redactor } from "../values/redaction.ts";
import type { Limits } from "../values/snapshot.ts";
import type { ValueNode } from "../values/value_node.ts";

const MOST = { depth: 4, items: 20, string: 500, values: 50 };
const VALUE_BYTES = 64;
/** Engines copy a shorter part of a string, and point into the whole for a longer one. */
const SHORTEST_SLICE = 13;
const REFUSED: unique symbol = Symbol();

/** `limits`, narrowed to what one event may hold. */
export function quietLimits(limits: Limits): Limits {
  return {
    ...limits,
    maxDepth: Math.min(limits.maxDepth, MOST.depth),
    maxItems: Math.min(limits.maxItems, MOST.items),
    maxString: Math.min(limits.maxString, MOST.string),
    maxValues: Math.min(limits.maxValues, MOST.values),
    dumpBytes: false,
  };
}

/** The same text, without the larger one that it may be a slice of. */
function detached(text: string): string {
  // JavaScriptCore sees through `+` and `slice`, but every engine copies to join a list.
  return text.length < SHORTEST_SLICE ? text : [text[0], text.slice(1)].join("");
}

/**
 * Copies small, plain data, which costs far less than a snapshot and leaves the masking to the block.
 * It refuses all else, and whatever has a secret's name.
 */
export class Copier {
  /** About how many bytes all that it has seen keeps alive. */
  bytes = 0;
  #room = MOST.values;
  readonly #redactor: Redactor;

  constructor(redactor: Redactor) {
    this.#redactor = redactor;
  }

  /** Copies of some named values; `undefined` if one is refused. */
  entries(entries: readonly Variable[], depth: number = 0): Variable[] | undefined {
    if (entries.length > MOST.items) return undefined;
    const copies: Variable[] = [];
    for (let at = 0; at < entries.length; at++) {
      const name = entries[at][0];
      if (!this.#redactor.isPlainName(name) || name === "__proto__") return undefined;
      const copy = this.#copy(entries[at][1], depth);
      if (copy === REFUSED) return undefined;
      this.bytes += 2 * name.length;
      copies.push([name, copy]);
    }
    return copies;
  }

  /** A message that is short enough to keep; otherwise `undefined`. */
  short(text: string): string | undefined {
    return text.length > MOST.string ? undefined : this.text(text);
  }

  /** A text that is bounded already. */
  text(text: string): string {
    this.bytes += 2 * text.length;
    return detached(text);
  }

  /** Copies of the nodes of a snapshot, free of the texts that they were cut from. */
  nodes(nodes: ValueNode[]): ValueNode[] {
    return nodes.map(({ name, type, text, redacted, list, children, omitted }) => {
      this.bytes += 2 * (VALUE_BYTES + name.length);
      text &&= this.text(text);
      children &&= this.nodes(children);
      return { name, type, text, redacted, list, children, omitted };
    });
  }

  #copy(value: unknown, depth: number): unknown {
    if (--this.#room < 0) return REFUSED;
    this.bytes += VALUE_BYTES;
    if (typeof value === "string") return this.short(value) ?? REFUSED;
    if (typeof value === "number" || typeof value === "boolean") return value;
    if (value === null || value === undefined) return value;
    if (typeof value !== "object" || depth >= MOST.depth) return REFUSED;
    const lineage = lineageOf(value);
    if (hookOf(value, lineage)) return REFUSED;
    if (lineage.kind === PLAIN && lineage.type === "Object") {
      const members = this.entries(ownEntries(value), depth + 1);
      if (!members) return REFUSED;
      const copy: Record<string, unknown> = {};
      for (let at = 0; at < members.length; at++) copy[members[at][0]] = members[at][1];
      return copy;
    }
    return lineage.type === "Array" && Array.isArray(value) ? this.#items(value, depth) : REFUSED;
  }

  #items(list: unknown[], depth: number): unknown {
    if (list.length > MOST.items) return REFUSED;
    const copy: unknown[] = [];
    for (let at = 0; at < list.length; at++) {
      const item = this.#copy(ownMember(list, at), depth + 1);
      if (item === REFUSED) return REFUSED;
      copy.push(item);
    }
    return copy;
  }
}
