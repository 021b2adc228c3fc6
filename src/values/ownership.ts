/** Tells a library's machinery from data and from the program's own objects, by shape and origin. */
import { isProxy } from "../runtime/introspection.ts";
import { isDeclared } from "./declared_classes.ts";
import { isNative, runningCode } from "./function_text.ts";
import { heldMessages, isMessage } from "./http_parts.ts";
import { INSTANCE, type Member, PLAIN } from "./kind.ts";
import { type Lineage, lineageOf } from "./lineage.ts";
import {
  inherits,
  isClassPrototype,
  isRecord,
  layeredMembers,
  prototypesOf,
} from "./object_shape.ts";
import { hasPrivateFields } from "./private_fields.ts";
import { ownData, readData } from "./properties.ts";
import { EMITTER } from "./server_kinds.ts";

const REWRITTEN = "$xd_";
const INTERNAL_NAME = /^(?:[_$~]|\[Symbol\()/;
/** What every emitter has, a program's own too. */
const EMITTER_NAME = /^_(?:events|eventsCount|maxListeners)$|^\[Symbol\((?:kCapture|shapeMode)\)/;

const foreignClasses: WeakMap<object, boolean> = new WeakMap();
const claimed: WeakSet<object> = new WeakSet();

function isForeignClass(prototype: object): boolean {
  const type = ownData(prototype, "constructor") as object;
  if (isProxy(type)) return false;
  const [name, code] = [ownData(type, "name"), runningCode(type)];
  if (typeof name !== "string" || code.includes(REWRITTEN) || isNative(type)) return false;
  const members = Object.getOwnPropertyNames(prototype).filter((key) => key !== "constructor");
  if (members.some((key) => runningCode(ownData(prototype, key)).includes(REWRITTEN))) return false;
  return ownData(globalThis, name) !== type && !isDeclared(name, members);
}

/** Only the object's own class counts: one that extends a library's is still the program's. */
function hasForeignClass(prototype: object): boolean {
  let foreign = foreignClasses.get(prototype);
  if (foreign === undefined) foreignClasses.set(prototype, foreign = isForeignClass(prototype));
  return foreign;
}

function countInternals(members: readonly Member[]): number {
  return members.filter(([key]) => INTERNAL_NAME.test(`${key}`) && !EMITTER_NAME.test(`${key}`))
    .length;
}

function functionsOf(members: readonly Member[]): unknown[] {
  return members.map(([, value]) => value).filter((value) => typeof value === "function");
}

function isInstance(value: unknown): boolean {
  return isRecord(value) && (lineageOf(value).kind === INSTANCE || !!lineageOf(value).kind.opaque);
}

/** An instance with insides, or with many methods over other instances. */
function instanceIsMachinery(value: object, members: readonly Member[], chain: object[]): boolean {
  if (heldMessages(members).length > 0) return true;
  // What can be serialised is a result, an entity or a value such as a date.
  if (typeof readData(value, "toJSON") === "function") return false;
  if (countInternals(members) + functionsOf(members).length >= 3) return true;
  const methods = chain.reduce((sum, link) => sum + Object.getOwnPropertyNames(link).length, 0);
  return methods >= 12 &&
    (hasPrivateFields(value) || members.some(([, member]) => isInstance(member)));
}

/** A program keeps handlers and requests in object literals too, so these need stronger signs. */
function literalIsMachinery(value: object, members: readonly Member[]): boolean {
  const functions = functionsOf(members);
  const has = (name: string): boolean => Object.hasOwn(value, name);
  if (has("status") && has("headers") && has("request") && has("config")) {
    return isInstance(ownData(value, "request")) || heldMessages(members).length > 0;
  }
  if (functions.length < 2) return false;
  if (has("path") && heldMessages(members).length > 0) return true;
  if (functions.length < 4 || countInternals(members) < 5) return false;
  const sample = functions.slice(0, 8);
  if (sample.filter((one) => runningCode(one).includes(REWRITTEN)).length * 2 >= sample.length) {
    return false;
  }
  const names = members.map(([name]) => `${name}`);
  const internal = names.find((name) => /^[_$]/.test(name));
  return internal === undefined || !isDeclared(internal, names);
}

/** Settles most literals at less cost than a look at all their members. */
function isOnlyData(value: object): boolean {
  return !Object.hasOwn(value, "request") && !Object.hasOwn(value, "path") &&
    !Object.hasOwn(value, "~standard") && Object.getOwnPropertySymbols(value).length === 0 &&
    !Object.keys(value).slice(0, 48).some((key) => INTERNAL_NAME.test(key));
}

/** Whether an object is a validator by the Standard Schema interface. */
export function isSchema(value: object): boolean {
  return inherits(value, "~standard");
}

/** Notes that an object is a library's, where only its holder can tell. */
export function claimForLibrary(value: object): void {
  claimed.add(value);
}

/** Whether an object is a library's app, context, request, client, schema or the like. */
export function belongsToLibrary(value: object, lineage: Lineage): boolean {
  if (!claimed.has(value) && isMachinery(value, lineage)) claimed.add(value);
  return claimed.has(value);
}

function isMachinery(value: object, { kind, base }: Lineage): boolean {
  const isGeneral = kind === PLAIN || kind === INSTANCE || kind === EMITTER;
  if (!isGeneral && !kind.message) return false;
  const chain = prototypesOf(value, base);
  // A framework gives the runtime's request a prototype of its own making.
  if (!isGeneral) return isMessage(value) && chain.length > 0 && !isClassPrototype(chain[0]);
  const ofClass = chain.find(isClassPrototype);
  if (!ofClass && kind === EMITTER && chain.length === 0) return false;
  if (ofClass && foreignClasses.get(ofClass) === false) return false;
  if (!ofClass && chain.length === 0 && isOnlyData(value)) return false;
  const members = layeredMembers(value);
  if (!ofClass) return isSchema(value) || literalIsMachinery(value, members);
  return (isSchema(value) || instanceIsMachinery(value, members, chain)) &&
    hasForeignClass(ofClass);
}
