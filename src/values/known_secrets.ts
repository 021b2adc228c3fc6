import { latin1, viewBytes } from "./bytes.ts";
import type { Member } from "./kind.ts";
import { lineageOf } from "./lineage.ts";
import { isRecord } from "./object_shape.ts";
import { isDescriptive, isOrdinary } from "./ordinary_text.ts";
import { isSchema } from "./ownership.ts";
import { privateMembers } from "./private_fields.ts";
import { Marker } from "./properties.ts";
import type { Redactor } from "./redaction.ts";
import type { Span } from "./spans.ts";

/** A shorter secret would match innocent text everywhere. */
const SHORTEST = 4;
const KEY_LENGTH = 24;
/** A text that repeats this much of a long secret gives it away. */
const TELLING_LENGTH = 128;
const LONGEST = 65_536;
const VALUES_PER_SECRET = 64;
const PARTS_PER_SECRET = 16;
/** Inside a secret object, these are a schema's words. */
const TYPE_NAME = /^(?:string|number|integer|boolean|object|array|null)$/;
/** Settings that stand under a secret's name, as in `credentials: "include"`. */
const SETTING = /^(?:include|omit|same-origin|none|basic|bearer|required|optional)$/i;
/** Inside a secret object, these hold the secret itself. */
const CORE = /^#|^(?:key|raw|text|data|hash|code|pin|plain|current|previous|old|new)$/i;

/** What the keys on the way to a value say: that it is a secret, describes one, or neither. */
type Standing = "secret" | "description" | "unknown";
type Found = readonly [value: unknown, standing: Standing];

function opening(text: string, at: number): number {
  return (text.charCodeAt(at) << 21 ^ text.charCodeAt(at + 1) << 14 ^
    text.charCodeAt(at + 2) << 7 ^ text.charCodeAt(at + 3)) & 0x3fffffff;
}

/** The values that one record has masked by name, indexed so that many cost little more than one. */
export class KnownSecrets {
  readonly #keyLengths: Map<number, Set<number>> = new Map();
  readonly #byKey: Map<string, Set<string>> = new Map();

  readonly #redactor: Redactor;

  constructor(redactor: Redactor) {
    this.#redactor = redactor;
  }

  /** Remembers a secret, or the first texts inside a secret object that are not ordinary words. */
  learn(secret: unknown): void {
    const queue: Found[] = [[secret, "secret"]];
    for (const [value, standing] of queue) {
      if (typeof value === "string") {
        if (standing === "description" || (standing === "unknown" && isOrdinary(value))) continue;
        if (SETTING.test(value)) continue;
        if (value === secret || !TYPE_NAME.test(value)) this.#learnText(value.slice(0, LONGEST));
      } else if (typeof value === "number" || typeof value === "bigint") {
        // The numbers inside a secret object are ports and lifetimes.
        if (value === secret) this.#add(String(value));
      } else if (typeof value === "object" && value !== null && !Marker.is(value)) {
        try {
          this.#learnObject(value, standing, queue);
        } catch {
          // What cannot be read here cannot be shown elsewhere in the record either.
        }
      }
    }
  }

  /** Adds to `spans` each repeat that starts before `end`, wherever it ends. */
  find(text: string, end: number, spans: Span[]): void {
    for (let at = 0; at < end && at + SHORTEST <= text.length; at++) {
      const lengths = this.#keyLengths.get(opening(text, at));
      if (!lengths) continue;
      let longest = 0;
      for (const length of lengths) {
        for (const secret of this.#byKey.get(text.slice(at, at + length)) ?? []) {
          let same = length;
          while (same < secret.length && secret[same] === text[at + same]) same++;
          if (same === secret.length || same >= TELLING_LENGTH) longest = Math.max(longest, same);
        }
      }
      if (longest === 0) continue;
      spans.push([at, at + longest]);
      // Not the whole way, since another secret may overlap the end of this one.
      at += Math.max(0, longest - KEY_LENGTH);
    }
  }

  #found([key, value]: Member, above: Standing): Found {
    if (typeof key === "number") return [value, above];
    if (this.#redactor.masksName(key)) return [value, "secret"];
    if (isDescriptive(key) || above === "description") return [value, "description"];
    return [value, this.#redactor.isValueName(key) || CORE.test(key) ? "secret" : "unknown"];
  }

  #learnObject(value: object, standing: Standing, queue: Found[]): void {
    const { kind } = lineageOf(value);
    if (kind.binary) {
      const text = latin1(viewBytes(value).subarray(0, 1024));
      // A key that is still all zeros must not mask every empty buffer.
      if (/[^\0]/.test(text)) this.#add(text);
    } else if (!kind.opaque && queue.length < VALUES_PER_SECRET) {
      // The rule for a password is no password.
      if (isRecord(value) && isSchema(value)) return;
      for (const field of privateMembers(value)) queue.push(this.#found(field, standing));
      const members = kind.read(value, undefined).members;
      for (let member; queue.length < VALUES_PER_SECRET && (member = members?.next());) {
        queue.push(this.#found(member, standing));
      }
    }
  }

  #learnText(text: string): void {
    this.#add(text);
    // The credential in `Bearer …` and the values in a cookie header also travel alone.
    const afterScheme = /^\w{1,16} (\S+)$/.exec(text)?.[1];
    const values = text.split(";", PARTS_PER_SECRET).map((pair) =>
      pair.slice(pair.indexOf("=") + 1)
    );
    for (const part of [afterScheme ?? "", ...values.filter((value) => !isOrdinary(value))]) {
      if (part.length >= 8) this.#add(part);
    }
    if (text.length > 1024 || /^[\w.-]*$/.test(text)) return;
    // As it would stand in JSON, in a hexdump and in a URL.
    const bytes = new TextEncoder().encode(text);
    this.#add(JSON.stringify(text).slice(1, -1));
    this.#add(latin1(bytes));
    this.#add(encodeURIComponent(new TextDecoder().decode(bytes)));
  }

  #add(secret: string): void {
    if (secret.length < SHORTEST) return;
    const key = secret.slice(0, KEY_LENGTH);
    const start = opening(key, 0);
    this.#keyLengths.set(start, (this.#keyLengths.get(start) ?? new Set<number>()).add(key.length));
    this.#byKey.set(key, (this.#byKey.get(key) ?? new Set<string>()).add(secret));
  }
}
