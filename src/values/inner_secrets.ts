/** Finds the secrets inside an object that is not shown whole, since a record may repeat them. */
import { isMessage, partsOf } from "./http_parts.ts";
import type { Member } from "./kind.ts";
import { lineageOf } from "./lineage.ts";
import { dataMembers, isRecord } from "./object_shape.ts";
import type { Redactor } from "./redaction.ts";
import { EMITTER } from "./server_kinds.ts";

const MEMBERS_PER_OBJECT = 160;
const MOST_ENTRIES = 64;
const DEEPEST = 4;
/** Where credentials are usually kept. These are searched first, and deeper. */
const LIKELY = /header|option|opts|config|default|setting|client|connection|param|common|^req/i;

function membersOf(object: object): readonly Member[] {
  if (isMessage(object)) {
    const read = partsOf(object);
    return ["headers", "body", "query"].map((name) => [name, read(name)]);
  }
  const { kind, base } = lineageOf(object);
  if (kind.opaque || kind.binary || kind.family === "list") return [];
  if (!base || kind === EMITTER) return dataMembers(object);
  const entries: Member[] = [];
  const { members } = kind.read(object, undefined);
  for (let entry; entries.length < MOST_ENTRIES && (entry = members?.next());) entries.push(entry);
  return entries;
}

/** The values with a secret's name, near the top of an object. `seen` are those searched before. */
export function innerSecrets(object: object, redactor: Redactor, seen: Set<object>): unknown[] {
  const secrets: unknown[] = [];
  const likely: [object, depth: number][] = [[object, 0]];
  const others: typeof likely = [];
  for (
    let room = MEMBERS_PER_OBJECT, next;
    room > 0 && (next = likely.shift() ?? others.shift());
  ) {
    const [holder, depth] = next;
    if (seen.has(holder)) continue;
    seen.add(holder);
    try {
      for (const [name, value] of membersOf(holder)) {
        room--;
        if (typeof name !== "string" || (typeof value !== "string" && !isRecord(value))) continue;
        if (redactor.masksName(name)) secrets.push(value);
        else if (typeof value === "string" || depth >= DEEPEST) continue;
        else if (LIKELY.test(name) || isMessage(value)) likely.push([value, depth + 1]);
        else if (depth < 1) others.push([value, depth + 1]);
      }
    } catch {
      // What cannot be read here cannot be shown elsewhere in the record either.
    }
  }
  return secrets;
}
