/** Proxies over revived containers, by which a missing part never reads as `undefined`. */
import { registerProxy } from "../../values/own_proxies.ts";
import { type Caveats, Gap, lacking } from "./gaps.ts";

/** The member that shows how much of a container is missing. */
export const MORE = "...";

/** What is known of a container beyond its members. */
export interface Facts {
  name: string;
  type: string;
  /** How many members were not saved. */
  missing: number;
  /** Whether a name that is not among the members may yet have had a value. */
  mayHave(key: string): boolean;
  caveats: Caveats;
}

/** These go from the first item on, so they can give an answer about the items that were saved. */
const OVER_SAVED = new Set(
  "filter map flatMap flat forEach find findIndex some every includes indexOf reduce join keys values entries toSorted"
    .split(" "),
);
/** The language asks any object for these. */
const PROBED = new Set(["then", "toJSON"]);

function cutNote({ name, missing }: Facts, saved: number): string {
  return `${name} was cut: only the first ${saved} of its ${saved + missing} members were saved`;
}

function guarded<Target extends object>(target: Target, traps: ProxyHandler<Target>): Target {
  const proxy = new Proxy(target, traps);
  registerProxy(proxy, target);
  return proxy;
}

/** An object or an instance. */
export function guardObject(object: object, facts: Facts): object {
  const { name, type, missing, caveats } = facts;
  const keys = (): (string | symbol)[] =>
    Reflect.ownKeys(object).filter((key) => !missing || key !== MORE);
  function check(key: string | symbol): void {
    if (typeof key === "symbol" || Object.hasOwn(object, key) || PROBED.has(key)) return;
    if (key === "constructor" || (key in object && key !== "toString")) return;
    if (facts.mayHave(key)) {
      lacking(`${name}.${key} was not saved: a ${type} keeps only its fields`);
    }
    if (missing && !(key in object)) {
      lacking(`${name}.${key} was not saved: ${cutNote(facts, keys().length)}`);
    }
  }
  return guarded(object, {
    get: (_, key) => (check(key), caveats.read(Reflect.get(object, key))),
    has: (_, key) => (check(key), key in object),
    ownKeys(): (string | symbol)[] {
      if (missing) caveats.add(cutNote(facts, keys().length));
      return keys();
    },
  });
}

/** An array. Where it was cut, its last item is the `Gap` that says so. */
export function guardArray(array: unknown[], facts: Facts): unknown[] {
  const { name, missing, caveats } = facts;
  const whole = {
    get: (items: unknown[], key: PropertyKey) => caveats.read(Reflect.get(items, key)),
  };
  if (!missing) return guarded(array, whole);
  const isMissing = (key: string | symbol): boolean =>
    typeof key === "string" && /^\d+$/.test(key) && +key >= array.length - 1 &&
    +key < array.length - 1 + missing;
  return guarded(array, {
    get(_, key): unknown {
      const saved = array.length - 1;
      if (key === "length") return saved + missing;
      if (isMissing(key)) {
        lacking(`${name}[${String(key)}] was not saved: ${cutNote(facts, saved)}`);
      }
      if (key !== Symbol.iterator && !OVER_SAVED.has(key as string)) return whole.get(array, key);
      caveats.add(cutNote(facts, saved));
      return Reflect.get(array, key).bind(new Proxy(array.slice(0, saved), whole));
    },
    has: (_, key) => isMissing(key) || key in array,
    ownKeys(): (string | symbol)[] {
      caveats.add(cutNote(facts, array.length - 1));
      return Reflect.ownKeys(array).filter((key) => key !== String(array.length - 1));
    },
  });
}

/** A Map or a Set. Where it was cut, its last entry is the `Gap` that says so. */
export function guardCollection(all: Map<unknown, unknown> | Set<unknown>, facts: Facts): object {
  const { name, missing, caveats } = facts;
  const saved = (): number => all.size - (missing ? 1 : 0);

  function lookUp(key: unknown): [found: boolean, value: unknown] {
    if (all.has(key)) return [true, all instanceof Map ? all.get(key) : key];
    if (missing) lacking(`That key was not saved: ${cutNote(facts, saved())}`);
    if (facts.mayHave(String(key)) || [...all.keys()].some((one) => one instanceof Gap)) {
      lacking(`The keys of ${name} were saved only as text`);
    }
    return [false, undefined];
  }

  function readable(withValues: boolean): Map<unknown, unknown> | Set<unknown> {
    if (missing) caveats.add(cutNote(facts, saved()));
    const entries = [...all.entries()].slice(0, saved());
    return all instanceof Set
      ? new Set(entries.map(([item]) => caveats.read(item)))
      : new Map(entries.map(([key, value]) => [key, withValues ? caveats.read(value) : value]));
  }

  return guarded(all, {
    get(_, key): unknown {
      if (key === "size") return saved() + missing;
      if (key === "has") return (one: unknown) => lookUp(one)[0];
      if (key === "get" && all instanceof Map) {
        return (one: unknown) => caveats.read(lookUp(one)[1]);
      }
      const member = Reflect.get(all, key, all);
      if (typeof member !== "function" || key === "constructor") return member;
      const changes = ["set", "add", "delete", "clear"].includes(key as string);
      return (...args: unknown[]) => member.apply(changes ? all : readable(key !== "keys"), args);
    },
  });
}
