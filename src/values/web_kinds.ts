/** The kinds of object that web standards define, read through the runtime's own accessors. */
import { fixed, type Kind, listed, type Member, OPAQUE } from "./kind.ts";
import { ERROR } from "./language_kinds.ts";
import { Marker } from "./properties.ts";

/** Makes the kind from the built-in prototype, whose accessors a subclass cannot replace. */
type KindMaker = (prototype: object) => Kind;

function fields(...names: string[]): KindMaker {
  return (prototype) => ({
    read: (value) => ({
      members: listed(names.map((name): Member => {
        try {
          return [name, Reflect.get(prototype, name, value)];
        } catch {
          // Deno closes a request once it is answered.
          return [name, new Marker("unknown", "[Unreadable]")];
        }
      })),
    }),
  });
}

function message(...names: string[]): KindMaker {
  return (prototype) => ({ ...fields(...names)(prototype), message: true });
}

const pairs: KindMaker = (prototype) => ({
  read(value) {
    const members: Member[] = [];
    (prototype as Headers).forEach.call(value, (item, name) => members.push([name, item]));
    return { members: listed(members) };
  },
});

const opaque: KindMaker = () => OPAQUE;

/** By the name of the global constructor. No body is read: that would lock or buffer it. */
export const WEB_KINDS: Readonly<Record<string, KindMaker>> = {
  URL: (prototype) => ({ read: (value) => ({ text: Reflect.get(prototype, "href", value) }) }),
  URLSearchParams: pairs,
  Headers: pairs,
  FormData: pairs,
  Request: message("method", "url", "headers", "bodyUsed"),
  Response: message("status", "statusText", "url", "headers", "bodyUsed"),
  Blob: fields("size", "type"),
  File: fields("name", "size", "type"),
  AbortController: fields("signal"),
  AbortSignal: fields("aborted", "reason"),
  TextEncoder: fields("encoding"),
  TextDecoder: fields("encoding"),
  CryptoKey: () => fixed("[key material is not shown]"),
  DOMException: () => ERROR,
  BuildMessage: () => ERROR,
  ResolveMessage: () => ERROR,
  ReadableStream: opaque,
  WritableStream: opaque,
  TransformStream: opaque,
  ReadableStreamDefaultReader: opaque,
  ReadableStreamDefaultController: opaque,
  WritableStreamDefaultWriter: opaque,
  WebSocket: opaque,
  Worker: opaque,
  MessagePort: opaque,
};
