/** Applies a behaviour under standard and `experimentalDecorators` conventions alike. */
import { given } from "../records/options.ts";
import { isObject } from "../values/properties.ts";
import { type AnyFunction, callees, type Placement } from "./callee.ts";
import { isClassText } from "./parameter_names.ts";
import { type Behaviour, wrap } from "./wrap.ts";

/** Goes on a class, a method or an accessor, under either convention for decorators. */
export interface Decorator {
  /** As a standard decorator. */
  (value: unknown, context: DecoratorContext): void;
  /** On a member, under `experimentalDecorators`. */
  (target: object, key: string | symbol, descriptor: PropertyDescriptor): void;
  /** On a plain function, which it wraps, or on a class under `experimentalDecorators`. */
  <Target extends CallableFunction | NewableFunction>(target: Target): Target;
}

function isContext(value: unknown): value is DecoratorContext {
  const context = value as Partial<DecoratorContext> | null | undefined;
  return typeof context?.kind === "string" && typeof context.addInitializer === "function";
}

function isClass(fn: object): boolean {
  return isClassText(Function.prototype.toString.call(fn)) && Object.hasOwn(fn, "prototype");
}

function decorateClass(constructor: AnyFunction, behaviour: Behaviour): void {
  for (const owner of [constructor.prototype, constructor]) {
    for (const key of Reflect.ownKeys(owner)) {
      const { value, configurable } = Object.getOwnPropertyDescriptor(owner, key)!;
      if (typeof value !== "function" || key === "constructor" || !configurable) continue;
      // A member's own decorator has the last word on its options.
      if (isClass(value) || callees.get(value)?.decorators.includes(behaviour.name)) continue;
      const wrapper = wrap(value, behaviour, { key, owner, viaClass: true });
      Object.defineProperty(owner, key, { value: wrapper });
    }
  }
}

function decorateMember<Member extends PropertyDescriptor>(
  member: Member,
  behaviour: Behaviour,
  placement: Placement,
): Member {
  const result: PropertyDescriptor = { ...member };
  for (const part of ["value", "get", "set"] as const) {
    if (typeof member[part] !== "function") continue;
    const accessor = part === "value" ? undefined : part;
    result[part] = wrap(member[part], behaviour, { ...placement, accessor });
  }
  return result as Member;
}

function decorateStandard(value: unknown, context: DecoratorContext, how: Behaviour): unknown {
  const fn = value as AnyFunction;
  const key = context.name;
  const byKind: Record<DecoratorContext["kind"], () => unknown> = {
    class: () => decorateClass(fn, how),
    method: () => wrap(fn, how, { key }),
    getter: () => wrap(fn, how, { key, accessor: "get" }),
    setter: () => wrap(fn, how, { key, accessor: "set" }),
    accessor: () => decorateMember(value as PropertyDescriptor, how, { key }),
    field: () => (initial: unknown): unknown =>
      typeof initial === "function" ? wrap(initial as AnyFunction, how, { key }) : initial,
  };
  return byKind[context.kind]();
}

/** Whether a runtime passed `args` to a decorator, rather than a user passing options. */
function isDecoratorCall(args: readonly unknown[]): boolean {
  return isContext(args[1]) ||
    (isObject(args[0]) && args.length === 3 && typeof args[2] !== "string" &&
      (typeof args[1] === "string" || typeof args[1] === "symbol"));
}

/** Applies a behaviour to what a decorator was called with, or to a plain function. */
function decorate(args: readonly unknown[], behaviour: Behaviour): unknown {
  const [target, key, member] = args;
  if (isContext(key)) return decorateStandard(target, key, behaviour);
  if (isDecoratorCall(args) && typeof member === "object" && member !== null) {
    return decorateMember(member, behaviour, { key: key as string, owner: target as object });
  }
  if (isDecoratorCall(args) || typeof target !== "function") {
    const actual = isDecoratorCall(args) ? `the field ${String(key)}` : given(target);
    throw new TypeError(
      `Cannot apply ${behaviour.name}: expected a class, method, accessor or function, got ${actual}`,
    );
  }
  if (!isClass(target)) return wrap(target as AnyFunction, behaviour, {});
  decorateClass(target as AnyFunction, behaviour);
  return target;
}

/**
 * Serves every form of a decorator: bare, `name(...options)` and `name(fn, ...options)`.
 * `behave` checks the options and makes the behaviour.
 */
export function dispatch(args: unknown[], behave: (...options: never[]) => Behaviour): unknown {
  if (isDecoratorCall(args)) return decorate(args, behave());
  if (typeof args[0] === "function") {
    return decorate([args[0]], behave(...args.slice(1) as never[]));
  }
  const behaviour = behave(...args as never[]);
  return (...target: unknown[]): unknown => decorate(target, behaviour);
}
