/** The `#private` fields of rewritten classes, each of which registers a reader as it is defined. */
import { isProxy } from "../runtime/introspection.ts";
import { processState } from "../runtime/process_state.ts";
import type { Member } from "./kind.ts";
import { hookOf, lineageOf } from "./lineage.ts";
import { behindProxy } from "./own_proxies.ts";
import { LONGEST_CHAIN, ownData } from "./properties.ts";
import { isSecretName, wordsOf } from "./secret_names.ts";

/** Gives the fields that one class declares. It throws for an object that has none of them. */
type FieldReader = (object: object) => Member[];

/** The name of the readers in the process's state, where generated code finds them. */
export const READERS = "privateReaders";

/** By prototype. */
const readers: WeakMap<object, FieldReader> = processState(READERS, () => new WeakMap());

/** What the classes of an object say about its private fields. */
interface Privacy {
  /** Those of the base class first. */
  readers: FieldReader[];
  /** A class has fields and no reader. */
  unreadable: boolean;
  secret: boolean;
}

const NONE: Privacy = { readers: [], unreadable: false, secret: false };
const SECRET_CLASS = /\b(?:redacted|sensitive|masked|hidden|secure|sealed|confidential)\b/;
const MASKED_TEXT = /["'`][^"'`\n]*(?:redacted|\*\*\*|[<[](?:hidden|secret|masked))/i;
/** A use or declaration of a field, or what tsc, esbuild, Babel and SWC make of one. */
const PRIVATE_FIELD =
  /\.#[\p{L}_$]|[{};\n]\s*#[\p{L}_$][\w$]*\s*[=;}\n]|_(?:private_?add|class_?private_?field)\w*\(this\b|\b_\w+\.set\(this,/iu;

const privacies: WeakMap<object, Privacy> = new WeakMap();

function codeOf(value: unknown): string {
  return typeof value === "function" ? Function.prototype.toString.call(value) : "";
}

/** By its name, or by the mask that it gives as its own text. */
function saysSecret(prototype: object, type: object): boolean {
  const name = ownData(type, "name");
  if (typeof name === "string" && (isSecretName(name) || SECRET_CLASS.test(wordsOf(name)))) {
    return true;
  }
  return ["toString", "toJSON"].some((key) => MASKED_TEXT.test(codeOf(ownData(prototype, key))));
}

function trace(first: object, base: object | undefined): Privacy {
  const privacy: Privacy = { readers: [], unreadable: false, secret: false };
  const classes: [prototype: object, type: object][] = [];
  let prototype: object | null = first;
  for (let step = 0; step < LONGEST_CHAIN && prototype && !isProxy(prototype); step++) {
    if (prototype === base) break;
    const [reader, type] = [readers.get(prototype), ownData(prototype, "constructor")];
    if (reader) privacy.readers.unshift(reader);
    if (typeof type === "function" && !isProxy(type)) {
      classes.push([prototype, type]);
      privacy.unreadable ||= !reader && PRIVATE_FIELD.test(codeOf(type));
    }
    prototype = Object.getPrototypeOf(prototype);
  }
  if (privacy.readers.length === 0 && !privacy.unreadable) return NONE;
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
    const { readers, secret } = privacyOf(object);
    if (readers.length === 0 || secret || hookOf(object, lineageOf(object))) return members;
    for (const read of readers) members.push(...read(object));
  } catch {
    // The constructor has not come to these fields, or never ran on this object.
  }
  return members;
}
