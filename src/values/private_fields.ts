/** The `#private` fields of rewritten classes, each of which registers a reader as it is defined. */
import { isProxy } from "../runtime/introspection.ts";
import { lazyPattern } from "../runtime/lazy_pattern.ts";
import { processState } from "../runtime/process_state.ts";
import { runningCode } from "./function_text.ts";
import type { Member } from "./kind.ts";
import { hookOf, lineageOf } from "./lineage.ts";
import { behindProxy } from "./own_proxies.ts";
import { LONGEST_CHAIN, ownData } from "./properties.ts";
import { isSecretName, wordsOf } from "./secret_names.ts";

/** Gives the fields that one class declares, and `false` for each that the object lacks. */
type FieldReader = (object: object, lookUp: typeof loweredField) => (Member | false)[];

/** The name of the readers in the process's state, where generated code finds them. */
export const READERS = "privateReaders";

/** By prototype. */
const readers: WeakMap<object, FieldReader> = processState(READERS, () => new WeakMap());

/** What the classes of an object say about its private fields. */
interface Privacy {
  /** The prototypes of those that have some, the base first. A reader may come later. */
  owners: object[];
  secret: boolean;
}

const NONE: Privacy = { owners: [], secret: false };
const SECRET_CLASS = /\b(?:redacted|sensitive|masked|hidden|secure|sealed|confidential)\b/;
const MASKED_TEXT = /["'`][^"'`\n]*(?:redacted|\*\*\*|[<[](?:hidden|secret|masked))/i;
/** A use or declaration of a field, or what tsc, esbuild, Babel and SWC make of one. */
const PRIVATE_FIELD = lazyPattern(
  String
    .raw`\.#[\p{L}_$]|[{};\n]\s*#[\p{L}_$][\w$]*\s*[=;}\n]|_(?:private_?add|class_?private_?field)\w*\(this\b|\b_\w+\.set\(this,`,
  "iu",
);

const privacies: WeakMap<object, Privacy> = new WeakMap();

/** A field that a compiler keeps in a `WeakMap`. For a private method it has a `WeakSet`. */
function loweredField(object: object, name: string, map: unknown): Member | false {
  try {
    return WeakMap.prototype.has.call(map, object) &&
      [name, WeakMap.prototype.get.call(map, object)];
  } catch {
    return false;
  }
}

/** By its name, or by the mask that it gives as its own text. */
function saysSecret(prototype: object, type: object): boolean {
  const name = ownData(type, "name");
  if (typeof name === "string" && (isSecretName(name) || SECRET_CLASS.test(wordsOf(name)))) {
    return true;
  }
  return ["toString", "toJSON"].some((key) =>
    MASKED_TEXT.test(runningCode(ownData(prototype, key)))
  );
}

function trace(first: object, base: object | undefined): Privacy {
  const privacy: Privacy = { owners: [], secret: false };
  const classes: [prototype: object, type: object][] = [];
  let prototype: object | null = first;
  for (let step = 0; step < LONGEST_CHAIN && prototype && !isProxy(prototype); step++) {
    if (prototype === base) break;
    const type = ownData(prototype, "constructor");
    if (typeof type === "function" && !isProxy(type)) classes.push([prototype, type]);
    if (readers.has(prototype) || PRIVATE_FIELD().test(runningCode(type))) {
      privacy.owners.unshift(prototype);
    }
    prototype = Object.getPrototypeOf(prototype);
  }
  if (privacy.owners.length === 0) return NONE;
  privacy.secret = classes.some((found) => saysSecret(...found));
  return privacy;
}

function privacyOf(object: object): Privacy {
  const prototype: object | null = isProxy(object) ? null : Object.getPrototypeOf(object);
  if (!prototype || prototype === Object.prototype || prototype === Array.prototype) return NONE;
  let privacy = privacies.get(prototype);
  if (!privacy) privacies.set(prototype, privacy = trace(prototype, lineageOf(object).base));
  return privacy;
}

/** Whether an object's classes declare private fields, be they readable or not. */
export function hasPrivateFields(object: object): boolean {
  return privacyOf(object) !== NONE;
}

/**
 * An object's private fields, named as `#items`; a subclass's come last. There are none where they
 * are unknown, or where the class is a secret or describes itself.
 */
export function privateMembers(given: object): readonly Member[] {
  const members: Member[] = [];
  try {
    const object = behindProxy(given);
    const { owners, secret } = privacyOf(object);
    if (owners.length === 0 || secret || hookOf(object, lineageOf(object))) return members;
    for (const owner of owners) {
      for (const field of readers.get(owner)?.(object, loweredField) ?? []) {
        if (field) members.push(field);
      }
    }
  } catch {
    // Out of stack, or a compiler's `WeakMap` is not initialised yet.
  }
  return members;
}
