/** Tells an object's class name, kind and self-description from its chain of prototypes. */
import { isGlobalObject, isModuleNamespace, isProxy } from "../runtime/introspection.ts";
import { className } from "./class_name.ts";
import { isNative } from "./function_text.ts";
import { isBuiltinClass, SEALED, taggedKind } from "./host_kinds.ts";
import { fixed, INSTANCE, keysOf, type Kind, OPAQUE, PLAIN, Properties } from "./kind.ts";
import { ARRAY, LANGUAGE_KINDS } from "./language_kinds.ts";
import { isObject, LONGEST_CHAIN, ownData, readData } from "./properties.ts";
import { REPR } from "./repr_symbol.ts";
import { SERVER_KINDS } from "./server_kinds.ts";
import { WEB_KINDS } from "./web_kinds.ts";

/** What an object's prototypes say about it. */
export interface Lineage {
  type: string;
  kind: Kind;
  /** The built-in prototype that gave the kind. */
  base?: object;
}

/** The symbols by which an object can describe itself, the preferred one first. */
export const HOOKS: readonly symbol[] = [
  REPR,
  Symbol.for("nodejs.util.inspect.custom"),
  Symbol.for("Deno.customInspect"),
];

const OBJECT: Lineage = { type: "Object", kind: PLAIN };
const LIST: Lineage = { type: "Array", kind: ARRAY };
const PROXY: Lineage = {
  type: "Proxy",
  kind: fixed("[Proxy: not opened, as that would run its traps]"),
};
const MODULE: Lineage = { type: "Module", kind: OPAQUE };
const ITERATOR: Kind = fixed("[not iterated]");
/** Deno keeps the internals of its web objects under enumerable symbols. */
const DENO_OBJECT: Kind = {
  read: (value, reader) => ({
    members: new Properties(value, keysOf(value, reader).filter((key) => typeof key === "string")),
  }),
};

const lineages: WeakMap<object, Lineage> = new WeakMap();

function builtinKind(prototype: object, constructor: object, name: string): Kind | undefined {
  if (Object.hasOwn(LANGUAGE_KINDS, name)) {
    return isNative(constructor) && ownData(constructor, "prototype") === prototype
      ? LANGUAGE_KINDS[name]
      : undefined;
  }
  if (
    Object.hasOwn(WEB_KINDS, name) && isBuiltinClass(prototype, constructor, name) &&
    Reflect.get(globalThis, name) === constructor
  ) return WEB_KINDS[name](prototype);
  if (!Object.hasOwn(SERVER_KINDS, name)) return taggedKind(prototype, constructor);
  const [mark, kind] = SERVER_KINDS[name];
  return Object.hasOwn(prototype, mark) ? kind : undefined;
}

function trace(first: object): Lineage {
  let type = "";
  let fallback = INSTANCE;
  let prototype: object | null = first;
  for (let step = 0; step < LONGEST_CHAIN && prototype && !isProxy(prototype); step++) {
    const constructor = ownData(prototype, "constructor");
    const parent: object | null = Object.getPrototypeOf(prototype);
    if (typeof constructor === "function" && !isProxy(constructor)) {
      const found = className(constructor);
      const name = typeof found === "string" ? found.slice(0, 100) : "";
      if (name === "Object" && !parent && !type) return { type: name, kind: PLAIN };
      type ||= name || "(anonymous)";
      const kind = builtinKind(prototype, constructor, name);
      if (kind) return { type, kind, base: prototype };
      if (step === 0 && isBuiltinClass(prototype, constructor, name)) fallback = SEALED;
    } else if (!type) {
      const tag = ownData(prototype, Symbol.toStringTag);
      if (typeof tag === "string" && Object.hasOwn(prototype, "next")) {
        return { type: tag.slice(0, 100), kind: ITERATOR };
      }
    }
    const isDenos = Object.hasOwn(prototype, Symbol.for("Deno.privateCustomInspect"));
    if (isDenos && fallback === INSTANCE) fallback = DENO_OBJECT;
    prototype = parent;
  }
  return type ? { type, kind: fallback } : { type: "Object", kind: PLAIN };
}

/** The class name and kind of an object. */
export function lineageOf(value: object): Lineage {
  if (isProxy(value)) return PROXY;
  const prototype: object | null = Object.getPrototypeOf(value);
  const isArray = Array.isArray(value);
  if (isArray && (prototype === Array.prototype || !prototype)) return LIST;
  let lineage = OBJECT;
  if (prototype && prototype !== Object.prototype) {
    lineage = lineages.get(prototype)!;
    if (!lineage) lineages.set(prototype, lineage = trace(prototype));
  }
  if (isArray) return { type: lineage.type, kind: ARRAY };
  if (isGlobalObject(value)) return { type: lineage.type, kind: OPAQUE };
  // Bun gives a namespace a prototype.
  const maybeModule = prototype !== Object.prototype && lineage.kind === PLAIN;
  return maybeModule && isModuleNamespace(value) ? MODULE : lineage;
}

/**
 * The symbol of the method by which an object describes itself. A built-in's own custom-inspect
 * method does not count, since its kind shows it better and with redaction by name.
 */
export function hookOf(value: object, lineage: Lineage): symbol | undefined {
  if (lineage === PROXY) return undefined;
  if (lineage === OBJECT || lineage === LIST) {
    // No proxy can be among these prototypes, and `in` is far faster than a descriptor.
    if (!(HOOKS[0] in value || HOOKS[1] in value || HOOKS[2] in value)) return undefined;
  }
  if (typeof readData(value, REPR) === "function") return REPR;
  let holder: unknown = value;
  for (let step = 0; step < LONGEST_CHAIN && isObject(holder) && !isProxy(holder); step++) {
    if (holder === lineage.base || holder === Object.prototype) break;
    for (const hook of HOOKS) if (typeof ownData(holder, hook) === "function") return hook;
    holder = Object.getPrototypeOf(holder);
  }
  return undefined;
}
