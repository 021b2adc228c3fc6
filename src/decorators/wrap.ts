/** The one wrapper behind every decorator. */
import { config } from "../core/state.ts";
import { notifyOnce } from "../records/failures.ts";
import { readData } from "../values/members.ts";
import { type AnyFunction, Callee, callees, type Placement } from "./callee.ts";
import { disguise } from "./disguise.ts";
import { followerFor, recover } from "./follow.ts";
import type { Begin, Observer } from "./observer.ts";

/** What makes one decorator differ from the others. */
export interface Behaviour {
  name: string;
  /** The wrapper has work to do even with `ENABLED: false`. */
  always?: boolean;
  /** Called once for each wrapped function. */
  prepare(callee: Callee, wrapper: AnyFunction): Begin;
}

const UNOBSERVED: Observer = { threw: () => undefined };

/** A function that looks and acts like `fn`, and lets `behaviour` observe its calls. */
export function wrap(fn: AnyFunction, behaviour: Behaviour, placement: Placement): AnyFunction {
  const kind = readData(fn, Symbol.toStringTag);
  const follow = followerFor(kind);
  const always = behaviour.always === true;

  // All in one function: each frame of ours takes the place of a user's in a stack of limited depth.
  function wrapper(this: unknown, ...args: unknown[]): unknown {
    if (!always && !config.ENABLED && !new.target) return Reflect.apply(fn, this, args);
    let observer = UNOBSERVED;
    try {
      observer = begin(this, args) ?? UNOBSERVED;
    } catch (failure) {
      notifyOnce(`${behaviour.name} could not log`, failure);
    }
    let result: unknown;
    try {
      const leave = observer.enter?.();
      try {
        const newTarget: unknown = new.target;
        if (newTarget) {
          const construct = observer.carry?.(Reflect.construct) ?? Reflect.construct;
          result = construct(fn, args, newTarget === wrapper ? fn : newTarget as AnyFunction);
        } else {
          result = (observer.carry?.(Reflect.apply) ?? Reflect.apply)(fn, this, args);
        }
      } finally {
        leave?.();
      }
    } catch (error) {
      const value = recover(observer, error);
      // A generator fails this early only in its parameters, and its caller still expects steps.
      if (kind === "GeneratorFunction") return [].values();
      return kind === "AsyncGeneratorFunction" ? (async function* () {})() : value;
    }
    return observer === UNOBSERVED ? result : follow(observer, result);
  }

  wrapper.prototype = undefined;
  disguise(wrapper, fn);
  const callee = new Callee(fn, behaviour.name, placement);
  callees.set(wrapper, callee);
  const begin = behaviour.prepare(callee, wrapper);
  return wrapper;
}
