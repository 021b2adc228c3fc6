import type { Variable } from "../captures/captured_locals.ts";
import { isProxy } from "../runtime/introspection.ts";
import { processState } from "../runtime/process_state.ts";
import { readData, typeName } from "../values/members.ts";
import { behindProxy } from "../values/own_proxies.ts";
import { isObject, LONGEST_CHAIN } from "../values/properties.ts";
import type { Redactor } from "../values/redaction.ts";
import { type Binding, bindingsOf, concealBound } from "./destructured.ts";
import { type ParameterList, parameterList, parameterNames, sourceOf } from "./parameter_names.ts";

/** Any function. */
// deno-lint-ignore no-explicit-any
export type AnyFunction = (this: any, ...args: any[]) => any;

/** Where a decorated function sits. A plain function has neither key nor owner. */
export interface Placement {
  /** The member's name. */
  key?: string | symbol;
  /** The class or its prototype, where the decorator is told. */
  owner?: object;
  accessor?: "get" | "set";
  /** The decorator is on the class, not on the member. */
  viaClass?: boolean;
}

function className(owner: unknown): string {
  const constructor = typeof owner === "function" ? owner : readData(Object(owner), "constructor");
  const name = typeof constructor === "function" ? readData(constructor, "name") : undefined;
  return typeof name === "string" && name !== "" ? name : typeName(owner);
}

/** A wrapped function, as a log describes it. */
export class Callee {
  /** The user's own function, under any wrappers of this library. */
  readonly original: AnyFunction;
  /** The decorators of this library that wrap it so far. */
  readonly decorators: readonly string[];
  readonly #placement: Placement;
  #name: string | undefined;
  #parameters: string[] | undefined;
  #bindings: Binding[] | undefined;

  constructor(fn: AnyFunction, decorator: string, placement: Placement) {
    const inner = callees.get(fn);
    this.original = inner?.original ?? fn;
    this.decorators = [...inner?.decorators ?? [], decorator];
    this.#placement = placement;
  }

  /** The name without its class. */
  get shortName(): string {
    const name = this.#placement.key ?? readData(this.original, "name");
    if (typeof name === "symbol") return `[${name.description}]`;
    return typeof name === "string" && name !== "" ? name : "<anonymous>";
  }

  /** Whether it is a `set` accessor, or is named like `setLevel`. */
  get isSetter(): boolean {
    return this.#placement.accessor === "set" || /^#?set[A-Z_]/.test(this.shortName);
  }

  /** The name with its class, as `Bill.share` or `get Bill.total`. */
  name(self: unknown): string {
    if (this.#name !== undefined) return this.#name;
    const { key, owner, accessor } = this.#placement;
    if (key === undefined) return this.#name = this.shortName;
    if (owner === undefined && !isObject(self)) return this.shortName;
    const prefix = accessor ? `${accessor} ` : "";
    return this.#name = `${prefix}${className(owner ?? this.#owner(self, key))}.${this.shortName}`;
  }

  /** The name, unless the user chose one. On a class, the choice replaces the class's part. */
  label(chosen: string | undefined, self: unknown): string {
    if (chosen === undefined) return this.name(self);
    return this.#placement.viaClass ? `${chosen}.${this.shortName}` : chosen;
  }

  /** The names that the parameters bind, inside patterns too. */
  get parameterNames(): string[] {
    const list = parametersOf(this.original);
    const plain = parameterNames(list).map((name) => name.replace("...", ""));
    const bound = bindingsOf(list).map(([name]) => name);
    return [...new Set([...plain, ...bound])].filter(Boolean);
  }

  /**
   * The arguments of a call by name; `arg0` and so on where the source gives none. With `redactor`,
   * what a pattern binds to a secret's name is concealed.
   */
  arguments(args: readonly unknown[], redactor?: Redactor): Variable[] {
    const names = this.#parameters ??= parameterNames(parametersOf(this.original));
    if (redactor && names.includes("")) {
      this.#bindings ??= bindingsOf(parametersOf(this.original)).filter(([name]) =>
        !names.includes(name)
      );
      args = concealBound(args, this.#bindings, redactor);
    }
    const rest = names.findIndex((name) => name.startsWith("..."));
    const named = (rest < 0 ? args : args.slice(0, rest))
      .map((value, index): Variable => [names[index] || `arg${index}`, value]);
    return rest < 0 ? named : [...named, [names[rest].slice(3), args.slice(rest)]];
  }

  /** A standard member decorator is not told its class, so the first receiver has to show it. */
  #owner(self: unknown, key: string | symbol): unknown {
    let found = self;
    for (let link = self as object; link && !isProxy(link); link = Object.getPrototypeOf(link)) {
      const member = Object.getOwnPropertyDescriptor(link, key);
      if (!member) continue;
      found = link;
      const fn = member[this.#placement.accessor ?? "value"];
      if (callees.get(fn)?.original === this.original) break;
    }
    return found;
  }
}

/** The callee behind each wrapper. */
export const callees: WeakMap<object, Callee> = processState("callees", () => new WeakMap());

/** The user's own function, under this library's decorators and proxies. */
export function undecorated<Value>(value: Value): Value {
  const fn = behindProxy(value);
  const original = callees.get(fn as object)?.original;
  return original ? undecorated(original as Value) : fn;
}

/**
 * A function's parameters; `undefined` where they cannot be read. A class without a constructor
 * takes what its parent takes.
 */
export function parametersOf(fn: object): ParameterList | undefined {
  for (let left = LONGEST_CHAIN; left > 0 && typeof fn === "function"; left--) {
    const source = fn === Function.prototype ? "()" : sourceOf(fn);
    if (source === undefined) return undefined;
    const list = parameterList(source);
    if (list) return list;
    fn = undecorated(Object.getPrototypeOf(fn));
  }
  return undefined;
}
