/** A proxy through which any object still works, with hooks around what passes. */
import type { AnyFunction } from "../../decorators/callee.ts";
import { given } from "../../records/options.ts";
import { isProxy } from "../../runtime/introspection.ts";
import type { Boundary } from "../../stacks/call_site.ts";
import { registerProxy } from "../../values/own_proxies.ts";
import { isObject } from "../../values/properties.ts";

/** A property's key. */
export type Key = string | symbol;

/** A call of a method, or without a key of the proxied function itself. */
export interface Call {
  key?: Key;
  fn: AnyFunction;
  args: unknown[];
  constructs?: boolean;
}

/** Each hook calls `run` to do the real thing. `trap` is the function that the program entered. */
export interface Hooks {
  get(key: Key, run: () => unknown, trap: Boundary): unknown;
  call(call: Call, run: () => unknown, trap: Boundary): unknown;
  set?(key: Key, value: unknown, run: () => boolean): boolean;
  define?(key: Key, property: PropertyDescriptor, run: () => boolean): boolean;
  delete?(key: Key, run: () => boolean): boolean;
}

/** These lead back to the proxy's own `apply` trap, provided that they get the proxy as `this`. */
const INVOKERS: readonly unknown[] = [
  Function.prototype.call,
  Function.prototype.apply,
  Function.prototype.bind,
];

/** The function behind each stand-in for a method. */
const originals: WeakMap<object, AnyFunction> = new WeakMap();

/** Whether a member is a function to call, rather than a class or an item that is compared. */
export function isMethod(target: object, key: Key, value: unknown): value is AnyFunction {
  if (typeof value !== "function" || key === "constructor" || INVOKERS.includes(value)) {
    return false;
  }
  if (Array.isArray(target) && typeof key === "string" && /^\d+$/.test(key)) return false;
  return isProxy(value) || Object.getOwnPropertyDescriptor(value, "prototype")?.writable !== false;
}

/** A proxy must give the very value of such a property. */
function isFixed(base: object, key: Key): boolean {
  const property = Object.getOwnPropertyDescriptor(base, key);
  return property?.writable === false && !property.configurable;
}

/**
 * What to build the proxy on. That is the object itself, which `console.log` reads past any trap,
 * unless it is frozen with methods of its own: then only a copy can hold their stand-ins.
 */
function baseFor(target: object, standIn: (key: Key, fn: AnyFunction) => AnyFunction): object {
  if (typeof target === "function" || isProxy(target) || !Object.isFrozen(target)) return target;
  const copy = Object.setPrototypeOf(
    Array.isArray(target) ? [] : {},
    Object.getPrototypeOf(target),
  );
  let hasMethods = false;
  for (const key of Reflect.ownKeys(target)) {
    const property = Object.getOwnPropertyDescriptor(target, key)!;
    if (isMethod(target, key, property.value)) {
      property.value = standIn(key, property.value);
      hasMethods = true;
    }
    Object.defineProperty(copy, key, property);
  }
  return hasMethods ? Object.freeze(copy) : target;
}

/** Throws unless `value` can have a proxy. */
export function checkTarget(caller: string, value: unknown): void {
  if (isObject(value)) return;
  throw new TypeError(
    `Cannot apply ${caller}: expected an object or function, got ${given(value)}`,
  );
}

/**
 * A proxy of `target`. Methods and accessors run on the target itself, since private fields and the
 * internal slots of built-ins do not pass through a proxy.
 */
export function forward<Target extends object>(target: Target, hooks: Hooks): Target {
  const standIns = new WeakMap<AnyFunction, Map<Key, AnyFunction>>();
  const inward = (value: unknown): unknown => value === proxy ? target : value;
  const outward = (value: unknown): unknown => value === target ? proxy : value;

  // No trap returns a hook's result directly: Bun would drop its frame as a tail call.
  function applier(key?: Key): (fn: object, self: unknown, args: unknown[]) => unknown {
    return function apply(callee: object, self: unknown, args: unknown[]): unknown {
      const fn = callee as AnyFunction;
      const run = (): unknown => Reflect.apply(fn, inward(self), args);
      const isBorrowed = key !== undefined && isObject(self) && inward(self) !== target;
      const result = isBorrowed ? run() : hooks.call({ key, fn, args }, run, apply);
      return result === target ? proxy : result;
    };
  }

  function standIn(key: Key, fn: AnyFunction): AnyFunction {
    let byKey = standIns.get(fn);
    if (!byKey) standIns.set(fn, byKey = new Map());
    let method = byKey.get(key);
    if (!method) {
      byKey.set(key, method = new Proxy<AnyFunction>(fn, { apply: applier(key) }));
      originals.set(method, fn);
      registerProxy(method, fn);
    }
    return method;
  }

  // Not named `get` like the hook: Bun finds the boundary of a stack by its name.
  function getTrap(_: object, key: Key, receiver: unknown): unknown {
    const value = hooks.get(key, () => Reflect.get(target, key, inward(receiver)), getTrap);
    if (value !== target && !isMethod(target, key, value)) return value;
    if (isFixed(base, key)) return Reflect.get(base, key);
    return value === target ? proxy : standIn(key, value as AnyFunction);
  }

  function set(_: object, key: Key, value: unknown, receiver: unknown): boolean {
    const stored = originals.get(value as object) ?? value;
    const run = (): boolean => Reflect.set(target, key, stored, inward(receiver));
    return hooks.set ? hooks.set(key, stored, run) : run();
  }

  function defineProperty(_: object, key: Key, property: PropertyDescriptor): boolean {
    const run = (): boolean => Reflect.defineProperty(base, key, property);
    return hooks.define ? hooks.define(key, property, run) : run();
  }

  function deleteProperty(_: object, key: Key): boolean {
    const run = (): boolean => Reflect.deleteProperty(target, key);
    return hooks.delete ? hooks.delete(key, run) : run();
  }

  function construct(_: object, args: unknown[], newTarget: unknown): object {
    const fn = target as AnyFunction;
    const run = (): unknown => Reflect.construct(fn, args, inward(newTarget) as AnyFunction);
    return outward(hooks.call({ fn, args, constructs: true }, run, construct)) as object;
  }

  const base = baseFor(target, standIn);
  const traps = { get: getTrap, set, defineProperty, deleteProperty, construct, apply: applier() };
  const proxy = new Proxy(base, traps) as Target;
  registerProxy(proxy, target);
  return proxy;
}
