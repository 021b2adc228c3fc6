/** Nodes back into values that expressions can work on. */
import type { Crash } from "../../records/crash.ts";
import type { ValueNode } from "../../values/value_node.ts";
import { Caveats, Gap } from "./gaps.ts";
import { type Facts, guardArray, guardCollection, guardObject, MORE } from "./guards.ts";
import { leafValue } from "./leaves.ts";

const ERRORS = [Error, TypeError, RangeError, SyntaxError, ReferenceError, EvalError, URIError];
const LONGEST_ARRAY = 2 ** 32 - 2;

/** Not an assignment, which for `__proto__` would set the prototype. */
function define(object: object, key: string, value: unknown): void {
  Reflect.defineProperty(object, key, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });
}

function mapKey({ name, keyType }: ValueNode): unknown {
  const key = keyType && keyType !== "object" && keyType !== "function"
    ? leafValue({ name, type: keyType, text: name })
    : name;
  return key instanceof Gap ? name : key;
}

/** Revives the nodes of one crash. An object that was shared is shared again. */
export class Reviver {
  readonly caveats: Caveats = new Caveats();
  readonly #byId = new Map<number, ValueNode>();
  readonly #opened: ValueNode[];
  readonly #values = new Map<ValueNode, unknown>();
  readonly #inherited: Map<string, string[]>;
  readonly #prototypes = new Map<string, object>();
  readonly #isExact: boolean;
  /** Filled in turn, since a chain of references can be longer than the stack is deep. */
  readonly #unfilled: (() => void)[] = [];

  /** `roots` are all the variables. Without `classes` they come from a block, which tells less. */
  constructor(roots: readonly ValueNode[], classes: Crash["classes"] | undefined) {
    this.#inherited = new Map(classes?.map(({ 0: type, 1: names }) => [type, names]));
    this.#isExact = classes !== undefined;
    this.#opened = roots.filter((node) => node.children);
    const nodes = [...roots];
    for (const node of nodes) {
      if (node.id !== undefined && node.ref === undefined) this.#byId.set(node.id, node);
      for (const child of node.children ?? []) nodes.push(child);
    }
  }

  /** The value of a node, or a `Gap`. */
  value(node: ValueNode): unknown {
    const value = this.#start(node, node.name);
    while (this.#unfilled.length > 0) this.#unfilled.pop()!();
    return value;
  }

  #first(node: ValueNode): ValueNode {
    if (node.ref !== undefined) return this.#byId.get(node.ref) ?? node;
    const name = node.type !== "string" && /^same as (.*)$/s.exec(node.text ?? "")?.[1];
    const named = name
      ? this.#opened.filter((one) => one.name === name && one.type === node.type)
      : [];
    return named.length === 1 ? named[0] : node;
  }

  #start(given: ValueNode, path: string): unknown {
    const node = this.#first(given);
    if (!this.#values.has(node)) {
      const name = path.length > 80 ? `...${path.slice(-60)}` : path;
      const isOpen = node.children && !node.redacted;
      this.#values.set(node, isOpen ? this.#container(node, name) : leafValue({ ...node, name }));
    }
    return this.#values.get(node);
  }

  #container(node: ValueNode, name: string): object {
    const { type, list, children = [], omitted } = node;
    const missing = omitted?.unit === "members" ? omitted.count : 0;
    const more = new Gap("omitted", `<${missing} more not saved>`, `${name} was cut`);
    const facts: Facts = { name, type, missing, caveats: this.caveats, mayHave: () => false };
    const member = (child: ValueNode): unknown =>
      this.#start(child, name + (/^\d+$/.test(child.name) ? `[${child.name}]` : `.${child.name}`));
    const inherited = this.#inherited.get(type) ?? [];
    const isLike = (base: string, method: string): boolean =>
      type === base || inherited.includes(method) && inherited.includes("clear");

    if (type === "Set" || list && isLike("Set", "add")) {
      const set = new Set<unknown>();
      this.#unfilled.push(() => {
        for (const child of children) set.add(member(child));
        if (missing) set.add(more);
      });
      return guardCollection(set, facts);
    }
    if (type === "Map") {
      const map = new Map<unknown, unknown>();
      this.#unfilled.push(() => {
        for (const child of children) map.set(mapKey(child), member(child));
        if (missing) map.set(MORE, more);
      });
      const hasObjectKeys = children.some(({ keyType }) => /object|function/.test(keyType ?? ""));
      return guardCollection(map, {
        ...facts,
        mayHave: (key) => hasObjectKeys || map.has(key) && !this.#isExact,
      });
    }
    if (list || type === "Array") {
      const array: unknown[] = [];
      this.#unfilled.push(() => {
        for (const child of children) {
          const holes = child.type === "empty" && /^<(\d+) empty/.exec(child.text ?? "")?.[1];
          if (holes) array.length = Math.min(array.length + Number(holes), LONGEST_ARRAY);
          else define(array, child.name, member(child));
        }
        if (missing) define(array, String(array.length), more);
      });
      return guardArray(array, facts);
    }
    const isError = children[0]?.name === "name" && children[1]?.name === "message" &&
      (/Error$|Exception$/.test(type) || inherited.includes("message"));
    const object: object = Object.create(this.#prototype(type, isError));
    this.#unfilled.push(() => {
      for (const child of children) define(object, child.name, member(child));
      if (missing) define(object, MORE, more);
    });
    const mayHave = (key: string): boolean =>
      type !== "Object" && key !== "toString" && !this.#isExact ||
      inherited.includes(key) || isError && key === "stack" ||
      type !== "Object" && key.startsWith("#");
    return guardObject(object, { ...facts, mayHave });
  }

  /** A class that has only the name of the real one. */
  #prototype(type: string, isError: boolean): object {
    if (type === "Object") return Object.prototype;
    const builtIn = ERRORS.find(({ name }) => name === type);
    if (builtIn) return builtIn.prototype;
    if (!this.#prototypes.has(type)) {
      const stand = isError ? class extends Error {} : class {};
      this.#prototypes.set(type, Object.defineProperty(stand, "name", { value: type }).prototype);
    }
    return this.#prototypes.get(type)!;
  }
}
