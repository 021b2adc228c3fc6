/** The kinds of object that the language defines. Their methods work on objects of any realm. */
import { promiseState } from "../runtime/introspection.ts";
import { ArrayItems } from "./array_items.ts";
import { typedLength } from "./bytes.ts";
import { fixed, keysOf, type Kind, listed, type Member, type Members, Properties } from "./kind.ts";
import { primitiveText } from "./primitive_text.ts";
import { ownMember, readData } from "./properties.ts";

const ERROR_FIELDS: readonly (string | symbol)[] = ["cause", "errors", "error", "suppressed"];
const ERROR_HEAD: readonly (string | symbol)[] = ["name", "message", "stack"];
const REGEXP_FLAGS: Readonly<Record<string, string>> = {
  d: "hasIndices",
  g: "global",
  i: "ignoreCase",
  m: "multiline",
  s: "dotAll",
  u: "unicode",
  v: "unicodeSets",
  y: "sticky",
};

function counted(size: number, read: (index: number) => Member): Members {
  return {
    left: size,
    next(): Member | undefined {
      return this.left > 0 ? read(size - this.left--) : undefined;
    },
  };
}

function boxed(prototype: { valueOf(): unknown }): Kind {
  return { read: (value) => ({ text: primitiveText(prototype.valueOf.call(value)) }) };
}

/** An array, whatever its prototype. */
export const ARRAY: Kind = {
  family: "list",
  read: (value, reader) => ({ members: new ArrayItems(value as unknown[], reader) }),
};

/** A buffer or a view whose elements are plain bytes. */
export const BYTES: Kind = { binary: true, read: () => ({}) };

/** Any error. The stack is left to the traceback. */
export const ERROR: Kind = {
  read(value, reader) {
    const own = keysOf(value, reader).filter((key) =>
      typeof key === "string" && !ERROR_HEAD.includes(key) && !ERROR_FIELDS.includes(key)
    );
    const keys = own.concat(ERROR_FIELDS.filter((key) => Object.hasOwn(value, key)));
    const head = ["name", "message"].map((key): Member => [
      key,
      readData(value, key) ?? ownMember(value, key),
    ]);
    return { members: new Properties(value, keys, head) };
  },
};

/** A typed array with elements wider than a byte shows its first numbers beside its bytes. */
const NUMBERS: Kind = {
  binary: true,
  read(value) {
    const length = typedLength(value);
    const first = Array.from(
      { length: Math.min(length, 16) },
      (_, index) => primitiveText((value as ArrayLike<unknown>)[index]),
    );
    if (length > first.length) first.push(`... ${length - first.length} more`);
    return { text: `[${first.join(", ")}]` };
  },
};

/** By the name of the built-in constructor. */
export const LANGUAGE_KINDS: Readonly<Record<string, Kind>> = {
  Map: {
    family: "dict",
    read(value, reader) {
      const entries = Map.prototype.entries.call(value);
      const members = counted(Reflect.get(Map.prototype, "size", value), (index) => {
        const [key, item] = entries.next().value ?? [];
        return [typeof key === "string" ? key : reader?.label(key) ?? index, item];
      });
      return { members };
    },
  },
  Set: {
    family: "list",
    read(value) {
      const items = Set.prototype.values.call(value);
      const size: number = Reflect.get(Set.prototype, "size", value);
      return { members: counted(size, (index) => [index, items.next().value]) };
    },
  },
  WeakMap: fixed("[entries cannot be listed]"),
  WeakSet: fixed("[items cannot be listed]"),
  WeakRef: {
    read: (value) => ({ members: listed([["target", WeakRef.prototype.deref.call(value)]]) }),
  },
  Date: {
    read(value) {
      const time = Date.prototype.getTime.call(value);
      return { text: Number.isNaN(time) ? "Invalid Date" : new Date(time).toISOString() };
    },
  },
  RegExp: {
    read(value) {
      // `flags` would read each flag from the object, where a subclass can put a getter.
      const flags = Object.keys(REGEXP_FLAGS)
        .filter((flag) => Reflect.get(RegExp.prototype, REGEXP_FLAGS[flag], value));
      return { text: `/${Reflect.get(RegExp.prototype, "source", value)}/${flags.join("")}` };
    },
  },
  Promise: {
    read(value) {
      const found = promiseState(value);
      const text = `<${found?.state ?? "state unknown"}>`;
      if (!found || !("value" in found)) return { text };
      return {
        text,
        members: listed([[found.state === "rejected" ? "reason" : "value", found.value]]),
      };
    },
  },
  Error: ERROR,
  ArrayBuffer: BYTES,
  SharedArrayBuffer: BYTES,
  DataView: BYTES,
  Uint8Array: BYTES,
  Uint8ClampedArray: BYTES,
  TypedArray: NUMBERS,
  String: boxed(String.prototype),
  Number: boxed(Number.prototype),
  Boolean: boxed(Boolean.prototype),
  BigInt: boxed(BigInt.prototype),
  Symbol: boxed(Symbol.prototype),
};
