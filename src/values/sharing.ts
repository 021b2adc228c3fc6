import { isProxy } from "../runtime/introspection.ts";
import type { ValueNode } from "./value_node.ts";

/** So much is taken however busy the machine is. A value counts 1, and so do 256 characters. */
const LEAST_WORK = 3200;
const MAX_INHERITED = 500;
const MAX_CHAIN = 20;

/** What a walk for a saved crash keeps: which object is which, and whether time is up. */
export class Sharing {
  /** By class, the names of the methods and getters, which no node holds. */
  readonly inherited: Map<string, Set<string>> = new Map();
  /** Whether the walk was stopped by the clock. */
  late = false;
  readonly #deadline: number;
  readonly #nodes = new Map<object, ValueNode>();
  readonly #prototypes = new Set<object | null>([null, Object.prototype, Array.prototype]);
  #ids = 0;
  #work = 0;
  #keyType: string | undefined;

  /** `deadline` is on the clock of `performance.now()`. */
  constructor(deadline: number) {
    this.#deadline = deadline;
  }

  /** A node that points at an object's first one, if it has been met. */
  reference(name: string, value: object): ValueNode | undefined {
    const first = this.#nodes.get(value);
    return first && { name, type: first.type, ref: first.id ??= ++this.#ids };
  }

  /** Notes an object's node. One that was too deep to open may yet be met higher up. */
  add(value: object, node: ValueNode): void {
    if (!node.children && node.text === undefined) return;
    this.#nodes.set(value, node);
    if (!node.children || isProxy(value)) return;
    let link: object = Object.getPrototypeOf(value);
    if (this.#prototypes.has(link)) return;
    this.#prototypes.add(link);
    const names = this.inherited.get(node.type) ?? new Set();
    this.inherited.set(node.type, names);
    for (let step = 0; step < MAX_CHAIN && link && !isProxy(link); step++) {
      const parent: object = Object.getPrototypeOf(link);
      if (!parent && Object.hasOwn(link, "hasOwnProperty")) return;
      for (const name of Object.getOwnPropertyNames(link).slice(0, MAX_INHERITED)) names.add(name);
      link = parent;
    }
  }

  /** Notes that the next member's name stands for this key of a Map. */
  noteKey(key: unknown): void {
    this.#keyType = key === null ? "null" : typeof key;
  }

  /** The type of the key noted last, once. */
  takeKeyType(): string | undefined {
    const type = this.#keyType;
    this.#keyType = undefined;
    return type;
  }

  /** Counts a node, and tells whether the walk must stop. */
  isLateAfter(node: ValueNode): boolean {
    this.#work += 1 + (node.text ?? node.hexdump ?? "").length / 256;
    return this.late ||= this.#work > LEAST_WORK && performance.now() > this.#deadline;
  }
}
