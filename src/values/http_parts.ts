/** What a person wants from an HTTP request or response, wherever a library has wrapped it. */
import type { Member } from "./kind.ts";
import { lineageOf } from "./lineage.ts";
import { dataMembers, isRecord } from "./object_shape.ts";
import { Marker, ownData, readData } from "./properties.ts";

type PartReader = (name: string) => unknown;

/** The names under which libraries keep each part, the most telling part first. */
const PARTS: readonly (readonly string[])[] = [
  ["method"],
  ["originalUrl", "url", "path"],
  ["params"],
  ["query"],
  ["status", "statusCode"],
  ["body", "data"],
];
/** Where an object keeps the rest of its exchange. */
const NEIGHBOURS = ["config", "request", "req", "raw", "set"];

/** Whether a value is the runtime's own request or response, or a stream that stands in for one. */
export function isMessage(value: unknown): value is object {
  if (!isRecord(value)) return false;
  const { kind } = lineageOf(value);
  return !!kind.message || (!!kind.opaque && typeof ownData(value, "method") === "string" &&
    typeof ownData(value, "url") === "string");
}

/** The messages among some members. */
export function heldMessages(members: readonly Member[]): object[] {
  return members.map(([, value]) => value).filter(isMessage);
}

/** An object's data by name. A message's comes through its kind, which knows the safe accessors. */
export function partsOf(source: object): PartReader {
  const known = new Map<string | number, unknown>();
  const { kind } = lineageOf(source);
  const members = kind.message && kind.read(source, undefined).members;
  for (let member; members && (member = members.next());) known.set(...member);
  return (name) => known.get(name) ?? readData(source, name);
}

function tells(name: string, value: unknown): boolean {
  if (name.startsWith("status")) return typeof value === "number";
  if (!isRecord(value)) return typeof value !== "function" && (value ?? "") !== "";
  const { kind, base } = lineageOf(value);
  if (Marker.is(value) || kind.opaque) return false;
  return name === "body" || name === "data" || !!base || Object.keys(value).length > 0;
}

function firstPart(names: readonly string[], readers: readonly PartReader[]): Member | undefined {
  for (const name of names) {
    for (const read of readers) {
      const value = read(name);
      if (tells(name, value)) return [name, value];
    }
  }
  return undefined;
}

/**
 * The method, URL, parameters, query, status, body and headers, as far as they are known. There are
 * none for an object that is no part of an exchange.
 */
export function httpParts(value: object, members: readonly Member[]): Member[] {
  const sources = new Set<object>([value]);
  const held = heldMessages(members);
  // A context may have them one level down, in its bindings.
  const bindings = ownData(value, "env");
  if (isRecord(bindings)) held.push(...heldMessages(dataMembers(bindings)));
  const isResponse = typeof ownData(value, "status") === "number";
  if (held.length === 0 && !isMessage(value) && !isResponse && !ownData(value, "method")) return [];
  for (const source of [value, ...held]) {
    sources.add(source);
    for (const name of NEIGHBOURS) {
      const neighbour = ownData(source, name);
      if (isRecord(neighbour)) sources.add(neighbour);
    }
  }
  const readers = [...sources].map(partsOf);
  const parts: Member[] = [];
  for (const names of [...PARTS, ["headers"]]) {
    // A response's own body and headers must not be mixed up with those of its request.
    const isOwn = names[0] === "body" || (names[0] === "status" && isMessage(value)) ||
      (names[0] === "headers" && parts.some(isStatus));
    const found = firstPart(names, isOwn ? readers.slice(0, 1) : readers);
    if (found) parts.push(found[0] === "originalUrl" ? ["url", found[1]] : found);
  }
  return parts;
}

function isStatus([name]: Member): boolean {
  return name === "status" || name === "statusCode";
}
