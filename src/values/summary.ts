/** The few members that a person would want from an object that belongs to a library. */
import { httpParts } from "./http_parts.ts";
import { type Member, PLAIN } from "./kind.ts";
import { lineageOf } from "./lineage.ts";
import { dataMembers, isRecord, layeredMembers } from "./object_shape.ts";
import { belongsToLibrary, isSchema } from "./ownership.ts";
import { Marker, ownData } from "./properties.ts";
import { wordsOf } from "./secret_names.ts";

/** What is shown of an object, and how many of its members are not. */
export interface Summary {
  members: Member[];
  omitted: number;
}

const MOST_MEMBERS = 8;
const MOST_PLAIN_VALUES = 5;
const MOST_KEYS_NAMED = 12;
/** What the object carries for the program: a result, or what middleware has put on a request. */
const PAYLOAD =
  /^(?:rows|data|dataValues|body|result|value|user|session|state|store|locals|error)$/;
/** By their last words, the most telling first. */
const TELLING: readonly RegExp[] = [
  /^(?:name|type|id|command)$/,
  /(?:^| )(?:url|uri|endpoint|host|hostname|filename)$|^(?:path|prefix)$/,
  /^(?:port|database|db|user|username|region|dialect|protocol|format)$/,
  /(?:^| )(?:status|state|level|level val|closed|connected|started|listening|ended|row count)$/,
];
/** Where a library keeps what it was set up with. */
const SETTINGS = /(?:^| )(?:options|opts|config|defaults|settings|def|state|params|parameters)$/;
const MOST_REMEMBERED = 2048;

/** What a member's name suggests. */
interface Role {
  /** The name, or for a symbol its description without the library's prefix. */
  label: string;
  /** Its place in `TELLING`, or -1. */
  rank: number;
  holdsSettings: boolean;
}

const roles: Map<string, Role> = new Map();

function roleOf(name: string): Role {
  let role = roles.get(name);
  if (!role) {
    const label = name.replace(/^\[Symbol\((?:[\w-]+[.:])?(.*)\)\]$/, "$1");
    const words = wordsOf(label);
    const rank = TELLING.findIndex((pattern) => pattern.test(words));
    if (roles.size >= MOST_REMEMBERED) roles.clear();
    roles.set(name, role = { label, rank, holdsSettings: SETTINGS.test(words) });
  }
  return role;
}

function isPlainValue(value: unknown): boolean {
  return typeof value === "string" ? value !== "" : /^(?:number|boolean|bigint)/.test(typeof value);
}

function isPayload([name, value]: Member): boolean {
  if (!PAYLOAD.test(`${name}`) || !isRecord(value)) return false;
  const lineage = lineageOf(value);
  if (lineage.kind.opaque || belongsToLibrary(value, lineage)) return false;
  return Array.isArray(value) || !!lineage.base || Object.keys(value).length > 0;
}

/** The names of an object schema's fields, without the schemas of each. */
function schemaFields(holders: readonly object[]): Member[] {
  for (const name of ["shape", "entries", "fields"]) {
    const fields = holders.map((holder) => ownData(holder, name)).find(isRecord);
    if (!fields) continue;
    const keys = Object.keys(fields);
    const named = keys.length > MOST_KEYS_NAMED ? [...keys.slice(0, MOST_KEYS_NAMED), "..."] : keys;
    return [[name, new Marker("Object", `{ ${named.join(", ")} }`)]];
  }
  return [];
}

/** Plain values with telling names, the object's own and those of its settings; then other ones. */
function plainValues(value: object, members: readonly Member[]): Member[] {
  const ranked: [rank: number, member: Member][] = [];
  const holders = [value];
  const seen = new Set<unknown>();
  const labels = new Set<string>();
  function offer(name: string, item: unknown, isPublic: boolean): void {
    const { label, rank } = roleOf(name);
    if (!isPlainValue(item) || (rank < 0 && !isPublic)) return;
    // Libraries copy their settings onto themselves.
    const identity = typeof item === "string" ? item : `${name} ${item}`;
    if (seen.has(identity) || labels.has(label)) return;
    seen.add(identity);
    labels.add(label);
    ranked.push([rank < 0 ? TELLING.length : rank, [label, item]]);
  }
  for (const [name, item] of members) offer(`${name}`, item, /^[a-z]/i.test(`${name}`));
  for (const [name, bag] of members) {
    if (!isRecord(bag) || !roleOf(`${name}`).holdsSettings) continue;
    if (lineageOf(bag).kind !== PLAIN) continue;
    holders.push(bag);
    for (const [key, item] of dataMembers(bag)) offer(`${key}`, item, false);
  }
  const values = ranked.sort(([a], [b]) => a - b)
    .filter(([rank], at) => rank < TELLING.length || at < MOST_PLAIN_VALUES)
    .map(([, member]) => member);
  return isSchema(value) ? [...values.slice(0, 3), ...schemaFields(holders)] : values;
}

/** Summarises an object, the most telling member first. */
export function summaryOf(value: object): Summary {
  const own = layeredMembers(value);
  const parts = httpParts(value, own);
  const headers = parts.filter(([name]) => name === "headers");
  const chosen = parts.length > 0
    ? [...parts.filter((part) => part !== headers[0]), ...own.filter(isPayload), ...headers]
    : [...own.filter(isPayload), ...plainValues(value, own)];
  const members = [...new Map(chosen)].slice(0, MOST_MEMBERS);
  const names = new Set(members.map(([name]) => name));
  return {
    members,
    omitted: Reflect.ownKeys(value).filter((key) => !names.has(key as string)).length,
  };
}
