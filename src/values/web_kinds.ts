/** The kinds of object that web standards define, read through the runtime's own accessors. */
import { fixed, keysOf, type Kind, listed, type Member, OPAQUE, Properties } from "./kind.ts";
import { ERROR } from "./language_kinds.ts";
import { Marker, ownData } from "./properties.ts";

/** Makes the kind from the built-in prototype, whose accessors a subclass cannot replace. */
export type KindMaker = (prototype: object) => Kind;

/** Shows those of the named accessors that this runtime has. */
export function fields(...names: string[]): KindMaker {
  return (prototype) => ({
    read: (value) => ({
      members: listed(
        names.filter((name) => name in prototype).map((name): Member => {
          try {
            return [name, Reflect.get(prototype, name, value)];
          } catch {
            // Deno closes a request once it is answered.
            return [name, new Marker("unknown", "[Unreadable]")];
          }
        }),
      ),
    }),
  });
}

/** Like `fields`, followed by what a subclass or the program has added. */
function extensible(...names: string[]): KindMaker {
  return (prototype) => ({
    read(value, reader) {
      const first = names.filter((name) => name in prototype || Object.hasOwn(value, name)).map((
        name,
      ): Member => [name, ownData(value, name) ?? Reflect.get(prototype, name, value)]);
      const own = keysOf(value, reader).filter((key) =>
        typeof key === "string" && key !== "isTrusted" && !names.includes(key)
      );
      return { members: new Properties(value, own, first) };
    },
  });
}

function event(...names: string[]): KindMaker {
  return extensible("type", ...names);
}

/** Asking `Bun.file()` for its size would read the disk, and fix the size for later reads. */
const blob: KindMaker = (prototype) => {
  const [inMemory, onDisk] = [fields("size", "type")(prototype), fields("name", "type")(prototype)];
  return {
    read: (value, reader) =>
      (Reflect.get(prototype, "name", value) === undefined ? inMemory : onDisk).read(value, reader),
  };
};

const ENTRY = ["name", "entryType", "startTime", "duration"];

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
  Blob: blob,
  File: fields("name", "size", "type"),
  AbortController: fields("signal"),
  AbortSignal: fields("aborted", "reason"),
  TextEncoder: fields("encoding"),
  TextDecoder: fields("encoding"),
  TextEncoderStream: fields("encoding"),
  TextDecoderStream: fields("encoding"),
  URLPattern: fields("protocol", "hostname", "port", "pathname", "search", "hash"),
  Event: event(),
  CustomEvent: event("detail"),
  MessageEvent: event("data", "origin", "lastEventId"),
  CloseEvent: event("code", "reason", "wasClean"),
  ErrorEvent: event("message", "filename", "lineno", "error"),
  ProgressEvent: event("loaded", "total"),
  PromiseRejectionEvent: event("reason"),
  BroadcastChannel: extensible("name"),
  EventSource: extensible("url", "readyState"),
  FileReader: extensible("readyState", "result", "error"),
  ByteLengthQueuingStrategy: fields("highWaterMark"),
  CountQueuingStrategy: fields("highWaterMark"),
  Performance: fields("timeOrigin"),
  PerformanceEntry: fields(...ENTRY),
  PerformanceMark: fields(...ENTRY, "detail"),
  PerformanceMeasure: fields(...ENTRY, "detail"),
  DOMPointReadOnly: fields("x", "y", "z", "w"),
  DOMRectReadOnly: fields("x", "y", "width", "height"),
  DOMMatrixReadOnly: fields("a", "b", "c", "d", "e", "f", "is2D"),
  DOMQuad: fields("p1", "p2", "p3", "p4"),
  ImageData: fields("width", "height", "data"),
  ImageBitmap: fields("width", "height"),
  OffscreenCanvas: fields("width", "height"),
  Navigator: fields("userAgent", "language", "hardwareConcurrency"),
  Lock: fields("name", "mode"),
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
