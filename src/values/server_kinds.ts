/** Objects of the `node:` modules and of Deno, which would fill a record with their internals. */
import { isProxy } from "../runtime/introspection.ts";
import { runtime } from "../runtime/platform.ts";
import { fixed, keysOf, type Kind, listed, type Member, OPAQUE, Properties } from "./kind.ts";
import { BYTES } from "./language_kinds.ts";
import { isObject, ownData, ownMember } from "./properties.ts";

const EMITTER_KEYS: readonly string[] = ["_events", "_eventsCount", "_maxListeners"];
const MOST_HEADERS = 200;

function present(value: object, names: readonly string[]): Member[] {
  return names.map((name): Member => [name, ownData(value, name)])
    .filter(([, item]) => item !== undefined && item !== null && item !== "");
}

/** Bun builds the list on first use, in an accessor of its own `IncomingMessage`. */
function lazyRawHeaders(message: object): unknown {
  let holder: object | null = message;
  while (holder && !isProxy(holder) && !Object.hasOwn(holder, "_dump")) {
    holder = Object.getPrototypeOf(holder);
  }
  return runtime === "bun" && holder ? Reflect.get(holder, "rawHeaders", message) : undefined;
}

/** The `headers` accessor fills a cache on the message, so the raw list is read instead. */
function headersOf(message: object): unknown {
  const raw = ownData(message, "rawHeaders") ?? lazyRawHeaders(message);
  if (!isObject(raw) || isProxy(raw) || !Array.isArray(raw)) {
    return ownMember(message, "headers");
  }
  const headers: Record<string, string> = Object.create(null);
  for (let index = 0; index < Math.min(raw.length, 2 * MOST_HEADERS); index += 2) {
    const [name, text] = [ownData(raw, index), ownData(raw, index + 1)];
    if (typeof name !== "string" || typeof text !== "string") continue;
    const key = name.toLowerCase();
    headers[key] = key in headers ? `${headers[key]}, ${text}` : text;
  }
  return headers;
}

const INCOMING: Kind = {
  message: true,
  read: (value) => ({
    members: listed([
      ...present(value, ["method", "url", "statusCode", "statusMessage", "complete"]),
      ["headers", headersOf(value)],
      // What frameworks commonly add.
      ...present(value, ["params", "query", "body"]),
    ]),
  }),
};

const OUTGOING: Kind = {
  message: true,
  read(value) {
    const members = present(value, ["method", "host", "path", "statusMessage", "finished"]);
    // The default status stands on the prototype. A client's request has none.
    if (!Object.hasOwn(value, "path") && !Object.hasOwn(value, "method")) {
      members.unshift(["statusCode", ownData(value, "statusCode") ?? 200]);
    }
    return { members: listed(members) };
  },
};

/** An event emitter, less its listeners. */
export const EMITTER: Kind = {
  read(value, reader) {
    const keys = keysOf(value, reader)
      .filter((key) => typeof key === "string" && !EMITTER_KEYS.includes(key));
    return { members: new Properties(value, keys) };
  },
};

/**
 * By class name, each with a property of its prototype that tells it from a user's class of the
 * same name. Comparing with the real classes would load their modules.
 */
export const SERVER_KINDS: Readonly<Record<string, readonly [mark: string, kind: Kind]>> = {
  IncomingMessage: ["_dump", INCOMING],
  Http2ServerRequest: ["httpVersionMajor", OPAQUE],
  OutgoingMessage: ["setHeader", OUTGOING],
  Stream: ["pipe", OPAQUE],
  Server: ["getConnections", OPAQUE],
  Agent: ["addRequest", OPAQUE],
  Socket: ["addMembership", OPAQUE],
  ChildProcess: ["unref", OPAQUE],
  Worker: ["getHeapSnapshot", OPAQUE],
  Http2Session: ["goaway", OPAQUE],
  Conn: ["closeWrite", OPAQUE],
  Timeout: ["hasRef", fixed("[timer]")],
  KeyObject: ["equals", fixed("[key material is not shown]")],
  Buffer: ["readUInt8", BYTES],
  EventEmitter: ["setMaxListeners", EMITTER],
};
