/** Reading properties without running a getter or a proxy trap. */
import { isProxy } from "../runtime/introspection.ts";
import { runtime } from "../runtime/platform.ts";

const lookupGetter: ((key: PropertyKey) => unknown) | undefined = Reflect.get(
  Object.prototype,
  "__lookupGetter__",
);
/** Bun makes descriptors slowly, and tells a getter fast. On V8 one descriptor is cheapest. */
const AVOIDS_DESCRIPTORS = runtime === "bun";

/** Whether an own property of an object that is no proxy is sure to be read with no getter. */
export function lacksGetter(object: object, key: PropertyKey): boolean {
  return lookupGetter !== undefined && lookupGetter.call(object, key) === undefined;
}

/** Stands for a member that has no value to show, such as an accessor. */
export class Marker {
  readonly #brand: true = true;
  readonly type: string;
  readonly text: string;

  constructor(type: string, text: string) {
    this.type = type;
    this.text = text;
  }

  /** Unlike `instanceof`, this runs no trap. */
  static is(value: object): value is Marker {
    return #brand in value;
  }
}

/** Whether a value can have properties of its own. */
export function isObject(value: unknown): value is object {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}

let formatting: object | undefined;

/**
 * Node 20 formats a stack when its descriptor is first read, and runs the getter of `message` for
 * that. One that logs its own error would come back here until the stack overflowed.
 */
function ownProperty(object: object, key: PropertyKey): PropertyDescriptor | undefined {
  if (key !== "stack") return Object.getOwnPropertyDescriptor(object, key);
  if (formatting === object) return undefined;
  const outer = formatting;
  formatting = object;
  try {
    return Object.getOwnPropertyDescriptor(object, key);
  } finally {
    formatting = outer;
  }
}

/** An own data property of an object that is known not to be a proxy. */
export function ownData(object: object, key: PropertyKey): unknown {
  return ownProperty(object, key)?.value;
}

/** An own property of an object that is known not to be a proxy, or a marker for it. */
export function ownMember(object: object, key: PropertyKey): unknown {
  try {
    if (AVOIDS_DESCRIPTORS && Object.hasOwn(object, key) && lacksGetter(object, key)) {
      const value: unknown = (object as Record<PropertyKey, unknown>)[key];
      if (value !== undefined) return value;
    }
    const property = ownProperty(object, key);
    if (!property?.get && !property?.set) return property?.value;
    const text = !property.set ? "[Getter]" : property.get ? "[Getter/Setter]" : "[Setter]";
    return new Marker("accessor", text);
  } catch {
    // An export that is not initialised yet.
    return new Marker("unknown", "[Unreadable]");
  }
}

/** The own enumerable string keys, then symbols, of an object that is known not to be a proxy. */
export function ownKeys(object: object): (string | symbol)[] {
  const keys: (string | symbol)[] = Object.keys(object);
  for (const symbol of Object.getOwnPropertySymbols(object)) {
    if (Object.prototype.propertyIsEnumerable.call(object, symbol)) keys.push(symbol);
  }
  return keys;
}

/** How a key reads as a member's name. */
export function keyName(key: string | symbol): string {
  return typeof key === "string" ? key : `[${String(key)}]`;
}

/** Longer chains of prototypes are not followed to their end. */
export const LONGEST_CHAIN = 64;

/** Errors whose members are the runtime's own accessors. The last two are Bun's. */
const HOST_ERRORS = ["DOMException", "BuildMessage", "ResolveMessage"];

function isEngineGetter(holder: object, key: PropertyKey, getter: () => unknown): boolean {
  if (key !== "stack") {
    return HOST_ERRORS.some((name) => holder === Reflect.get(globalThis, name)?.prototype);
  }
  // A bound function and a proxy print as native code too, but the first has a name.
  return !isProxy(getter) && !ownData(getter, "name") &&
    /^function \w*\(\) \{\s+\[native code\]\s+\}$/.test(Function.prototype.toString.call(getter));
}

/**
 * An own or inherited data property. Of accessors it reads only the engine's own: those of
 * `DOMException` and its like, and V8's `stack`.
 */
export function readData(object: unknown, key: PropertyKey): unknown {
  try {
    let holder = object;
    for (let step = 0; step < LONGEST_CHAIN && isObject(holder) && !isProxy(holder); step++) {
      const property = ownProperty(holder, key);
      if (property?.get && isEngineGetter(holder, key, property.get)) {
        return property.get.call(object);
      }
      if (property) return property.value;
      holder = Object.getPrototypeOf(holder);
    }
  } catch {
    // An impostor of a `DOMException`, or an `Error.prepareStackTrace` that throws.
  }
  return undefined;
}
