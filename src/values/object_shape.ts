/** Bounded looks at how an object is built, which run none of its code. */
import { isProxy } from "../runtime/introspection.ts";
import type { Member } from "./kind.ts";
import { keyName, LONGEST_CHAIN, Marker, ownData, ownMember } from "./properties.ts";

/** Of each sort of key. The first ones tell what an object is. */
const MOST_KEYS = 48;
const MOST_LAYERS = 4;
const MOST_SYMBOLS = 1024;

const symbolNames: Map<symbol, string> = new Map();

/** Whether a value is an object, other than a function, whose properties can be read. */
export function isRecord(value: unknown): value is object {
  return typeof value === "object" && value !== null && !isProxy(value);
}

/** A name made anew would be hashed anew by each table that it is looked up in. */
function nameOf(key: string | symbol): string {
  if (typeof key === "string") return key;
  let name = symbolNames.get(key);
  if (name === undefined) {
    if (symbolNames.size >= MOST_SYMBOLS) symbolNames.clear();
    symbolNames.set(key, name = keyName(key));
  }
  return name;
}

/** The first own data properties, enumerable or not. */
export function dataMembers(object: object): Member[] {
  const members: Member[] = [];
  for (const keys of [Object.getOwnPropertyNames(object), Object.getOwnPropertySymbols(object)]) {
    for (let at = 0; at < keys.length && at < MOST_KEYS; at++) {
      const value = ownMember(object, keys[at]);
      if (typeof value === "object" && value !== null && Marker.is(value)) continue;
      members.push([nameOf(keys[at]), value]);
    }
  }
  return members;
}

/** An object's prototypes, the nearest first, short of `Object.prototype` and of `base`. */
export function prototypesOf(object: object, base?: object): object[] {
  const chain: object[] = [];
  let link: object | null = Object.getPrototypeOf(object);
  while (link && link !== Object.prototype && link !== base && chain.length < LONGEST_CHAIN) {
    if (isProxy(link)) break;
    chain.push(link);
    link = Object.getPrototypeOf(link);
  }
  return chain;
}

/** Whether a prototype is a class's, and not an object that another was derived from. */
export function isClassPrototype(prototype: object): boolean {
  return typeof ownData(prototype, "constructor") === "function";
}

/** An object's data, then that of the objects it was derived from, as a child logger is. */
export function layeredMembers(object: object): Member[] {
  const members = dataMembers(object);
  for (const link of prototypesOf(object).slice(0, MOST_LAYERS)) {
    if (isClassPrototype(link)) break;
    members.push(...dataMembers(link));
  }
  return members;
}

/** Like `key in object`, which a proxy among the prototypes would notice. */
export function inherits(object: object, key: PropertyKey): boolean {
  return Object.hasOwn(object, key) ||
    prototypesOf(object).some((link) => Object.hasOwn(link, key));
}
