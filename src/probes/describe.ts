import { logging } from "../core/messages.ts";
import { config, emit, newSnapshot } from "../core/state.ts";
import { undecorated } from "../decorators/callee.ts";
import { sourceOf } from "../decorators/parameter_names.ts";
import { safely } from "../records/failures.ts";
import { LEVELS } from "../records/levels.ts";
import { newRecord } from "../records/record.ts";
import { isProxy } from "../runtime/introspection.ts";
import { attempt } from "../runtime/platform.ts";
import { typedLength } from "../values/bytes.ts";
import { typeName } from "../values/members.ts";
import { oneLine } from "../values/one_line.ts";
import { behindProxy } from "../values/own_proxies.ts";
import { isObject, keyName, LONGEST_CHAIN, ownData, ownMember } from "../values/properties.ts";
import { type DescribedMember, type Description, descriptionText } from "./describe/description.ts";
import { signatureOf } from "./describe/signature.ts";

const VALUE_WIDTH = 120;
/** Listing the keys of a longer array would make a string of every index. */
const LONG_ARRAY = 10_000;

type Key = string | symbol;

function kindOf(holder: object, key: Key): DescribedMember["kind"] {
  const { get, set, value } = attempt(() => Object.getOwnPropertyDescriptor(holder, key)) ?? {};
  if (get || set) return get && set ? "accessor" : get ? "getter" : "setter";
  return typeof value === "function" ? "method" : "property";
}

function prototypesOf(value: unknown): object[] {
  const chain: object[] = [];
  let link = value === null || value === undefined ? null : Object(value);
  while (link && !isProxy(link) && chain.length < LONGEST_CHAIN) {
    link = behindProxy(Object.getPrototypeOf(link));
    if (link) chain.push(link);
  }
  return chain;
}

function prototypeName(prototype: object): string {
  if (isProxy(prototype)) return "Proxy";
  const constructor = behindProxy(ownData(prototype, "constructor") ?? prototype);
  const name = typeof constructor === "function" && !isProxy(constructor)
    ? ownData(constructor, "name")
    : ownData(prototype, Symbol.toStringTag);
  return typeof name === "string" && name !== "" ? name : "(anonymous)";
}

/** The first own keys, and how many there are. */
function firstKeys(object: object): [Key[], number] {
  const length = Array.isArray(object)
    ? object.length
    : ArrayBuffer.isView(object) && attempt(() => typedLength(object)) || 0;
  if (length <= LONG_ARRAY) {
    const keys = Reflect.ownKeys(object);
    return [keys.slice(0, config.MAX_ITEMS), keys.length];
  }
  const indexes = Array.from({ length: Math.min(length, config.MAX_ITEMS) }, (_, at) => `${at}`);
  return [indexes.filter((index) => Object.hasOwn(object, index)), length];
}

function inheritedKeys(object: object | undefined, chain: readonly object[]): [object, Key][] {
  const seen = new Set<Key>(["constructor"]);
  return chain.filter((holder) => !isProxy(holder)).flatMap((holder) =>
    Reflect.ownKeys(holder)
      .filter((key) => !seen.has(key) && seen.add(key) && !(object && Object.hasOwn(object, key)))
      .map((key): [object, Key] => [holder, key])
  );
}

function examine(given: unknown): Description {
  const value = undecorated(given);
  const object = isObject(value) && !isProxy(value) ? value : undefined;
  const snapshot = newSnapshot("describe");
  const [keys, count] = object ? firstKeys(object) : [[], 0];
  const nodes = snapshot.takeAll(keys.map((key) => [keyName(key), ownMember(object!, key)]));
  snapshot.finish();
  const chain = prototypesOf(value);
  const inherited = inheritedKeys(object, chain);
  const description: Description = {
    type: snapshot.text(typeName(value)),
    prototypes: chain.map((prototype) => snapshot.text(prototypeName(prototype))),
    own: keys.map((key, at) => ({
      name: nodes[at].name,
      kind: kindOf(object!, key),
      value: oneLine(nodes[at], Math.min(VALUE_WIDTH, config.MAX_STRING)).text,
    })),
    inherited: inherited.slice(0, config.MAX_ITEMS).map(([holder, key]) => ({
      name: snapshot.text(keyName(key)),
      kind: kindOf(holder, key),
      from: snapshot.text(prototypeName(holder)),
    })),
  };
  const omitted = {
    own: count - keys.length,
    inherited: inherited.length - description.inherited.length,
  };
  if (omitted.own + omitted.inherited > 0) description.omitted = omitted;
  if (typeof object !== "function") return description;
  const source = attempt(() => sourceOf(object));
  description.signature = snapshot.text(signatureOf(object, source));
  if (source !== undefined) description.source = snapshot.text(source);
  return description;
}

/**
 * Logs and returns a value's type, prototypes and members, and for a function its signature and
 * source. No getter or proxy trap runs. With `ENABLED: false` it only returns them.
 *
 * @example
 * ```ts
 * import { describe } from "@x/debug";
 *
 * describe(new RangeError("too far")).prototypes; // ["RangeError", "Error", "Object"]
 * ```
 */
export function describe(value: unknown): Description {
  const description = safely("describe", () => examine(value)) ??
    { type: typeName(value), prototypes: [], own: [], inherited: [] };
  logging(
    "describe",
    () => emit(newRecord(LEVELS.DEBUG, "describe", descriptionText(description))),
  );
  return description;
}
