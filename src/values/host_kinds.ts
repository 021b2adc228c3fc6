/** Built-ins that keep their contents in the engine: Temporal, Intl, WebAssembly, and Bun's classes. */
import { deno } from "../runtime/platform.ts";
import { isNative } from "./function_text.ts";
import { keysOf, type Kind, listed, Properties } from "./kind.ts";
import { ownData } from "./properties.ts";
import { fields, type KindMaker } from "./web_kinds.ts";

function call(prototype: object, method: string, value: object): unknown {
  const found = ownData(prototype, method);
  if (!isNative(found)) throw new TypeError(`Cannot call ${method}: the program has replaced it`);
  return Reflect.apply(found as () => unknown, value, []);
}

const asText: KindMaker = (prototype) => ({
  read: (value) => ({ text: call(prototype, "toString", value) as string }),
});

const asOptions: KindMaker = (prototype) => ({
  read: (value) => ({
    members: listed(Object.entries(call(prototype, "resolvedOptions", value) as object)),
  }),
});

/** By the prototype's tag. */
const TAGGED: Readonly<Record<string, KindMaker>> = {
  "Intl.Locale": asText,
  "WebAssembly.Global": fields("value"),
  "WebAssembly.Instance": fields("exports"),
  "WebAssembly.Memory": fields("buffer"),
  "WebAssembly.Table": fields("length"),
  DisposableStack: fields("disposed"),
  AsyncDisposableStack: fields("disposed"),
  Cookie: fields("name", "domain", "path", "expires", "maxAge", "secure", "httpOnly", "sameSite"),
  CookieMap: fields("size"),
  CryptoHasher: fields("algorithm"),
  FileSystemRouter: fields("style", "origin", "routes"),
  RedisClient: fields("connected", "bufferedAmount"),
  Subprocess: fields("pid", "exitCode", "signalCode", "killed"),
};

/** A built-in without a kind of its own. It may well hold something, so it is never called empty. */
export const SEALED: Kind = {
  read(value, reader) {
    const keys = keysOf(value, reader).filter((key) => typeof key === "string");
    return keys.some((key) => typeof ownData(value, key) !== "function")
      ? { members: new Properties(value, keys) }
      : { text: "[contents kept by the runtime]" };
  },
};

/** The kind of a native class that is known by its tag. */
export function taggedKind(prototype: object, constructor: object): Kind | undefined {
  const tag = ownData(prototype, Symbol.toStringTag);
  if (typeof tag !== "string" || !isNative(constructor)) return undefined;
  if (Object.hasOwn(TAGGED, tag)) return TAGGED[tag](prototype);
  if (tag.startsWith("Temporal.")) return asText(prototype);
  return tag.startsWith("Intl.") ? asOptions(prototype) : undefined;
}

/** Whether a class is the runtime's own. Deno and Node write many of theirs in JavaScript. */
export function isBuiltinClass(prototype: object, constructor: object, name: string): boolean {
  if (isNative(constructor)) return true;
  const namespace = deno<object>();
  if (namespace && ownData(namespace, name) === constructor) return true;
  // What a program assigns to the global object is enumerable and seldom tagged, unlike these.
  const global = Object.getOwnPropertyDescriptor(globalThis, name);
  const isTagged = Object.hasOwn(prototype, Symbol.toStringTag);
  // A runtime loads some of its classes in a getter. A library may have a namesake of one.
  if (global?.get) {
    return (isTagged || !global.enumerable) && Reflect.get(globalThis, name) === constructor;
  }
  return global?.value === constructor && (!global.enumerable || isTagged);
}
