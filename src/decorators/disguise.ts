import type { AnyFunction } from "./callee.ts";

/** What the `reflect-metadata` package adds to `Reflect`. */
interface MetadataApi {
  getOwnMetadataKeys?(target: object): unknown[];
  getOwnMetadata?(key: unknown, target: object): unknown;
  defineMetadata?(key: unknown, value: unknown, target: object): void;
}

/** Gives a wrapper all that code can see of `fn`: name, length, kind, source, fields and metadata. */
export function disguise(wrapper: AnyFunction, fn: AnyFunction): void {
  Object.setPrototypeOf(wrapper, Object.getPrototypeOf(fn));
  // Dependency injectors and test runners read parameter names from the source.
  const toString = (): string => fn.toString();
  Object.defineProperty(wrapper, "toString", {
    value: toString,
    writable: true,
    configurable: true,
  });
  for (const key of Reflect.ownKeys(fn)) {
    if (key === "arguments" || key === "caller") continue;
    Reflect.defineProperty(wrapper, key, Object.getOwnPropertyDescriptor(fn, key)!);
  }
  const metadata = Reflect as MetadataApi;
  for (const key of metadata.getOwnMetadataKeys?.(fn) ?? []) {
    metadata.defineMetadata?.(key, metadata.getOwnMetadata?.(key, fn), wrapper);
  }
}
