/** Questions about a live value that run none of its code and never throw. */
import { isNativeError, isProxy } from "../runtime/introspection.ts";
import { attempt } from "../runtime/platform.ts";
import { ERROR } from "./language_kinds.ts";
import { lineageOf } from "./lineage.ts";
import { behindProxy } from "./own_proxies.ts";
import { isObject, keyName, Marker, ownKeys, ownMember } from "./properties.ts";

export { readData } from "./properties.ts";

/** `typeof` for a primitive or function, `"null"`, or an object's class name. */
export function typeName(value: unknown): string {
  if (typeof value !== "object") return typeof value;
  if (value === null) return "null";
  return Marker.is(value)
    ? value.type
    : attempt(() => lineageOf(behindProxy(value)).type) ?? "Object";
}

/** The own enumerable members. An accessor becomes a marker, which a snapshot shows as such. */
export function ownEntries(value: unknown): [string, unknown][] {
  const object = behindProxy(value);
  return isObject(object) && !isProxy(object) ? entriesOf(object) : [];
}

/** `ownEntries` of an object that is known not to be a proxy. */
export function entriesOf(object: object): [string, unknown][] {
  const entries: [string, unknown][] = [];
  try {
    const keys = ownKeys(object);
    for (let at = 0; at < keys.length; at++) {
      entries.push([keyName(keys[at]), ownMember(object, keys[at])]);
    }
  } catch {
    // A namespace with an export that is not initialised yet cannot list its keys.
  }
  return entries;
}

/** Whether a value is an error of any realm, a `DOMException` included. */
export function isError(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  try {
    return lineageOf(value).kind === ERROR || isNativeError(value);
  } catch {
    return false;
  }
}

/** A dict is a plain object or a Map, a list is an array or a Set, an instance is any other object. */
export function kindOf(given: unknown): "dict" | "list" | "instance" | "other" {
  const value = behindProxy(given);
  if (typeof value !== "object" || value === null || isProxy(value)) return "other";
  return attempt(() => lineageOf(value).kind.family ?? "instance") ?? "other";
}
