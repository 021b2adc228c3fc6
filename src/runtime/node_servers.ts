/** Finds the requests of `node:http` and `node:https` servers. */
import type { IncomingMessage, ServerResponse } from "node:http";
import { builtin, nodeProcess } from "./platform.ts";

/** One request and its answer. */
export interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
}

/** Sets up the context of a request, in the parts of `AsyncContext`. */
export interface Entrance {
  enter(): () => void;
  carry<Fn extends () => unknown>(fn: Fn): Fn;
}

type Begin = (exchange: Exchange) => Entrance | undefined;
type Emit = (this: unknown, ...args: unknown[]) => unknown;

const { bun = "", deno = "" }: Record<string, string | undefined> = nodeProcess?.versions ?? {};
const LACKS_CHANNEL: boolean = /^1\.[0-4]\./.test(bun) || /^(?:1|2\.[0-8])\./.test(deno);

/** The channel is told just before the handlers run, so nothing of ours is on their stack. */
function subscribe(begin: Begin): void {
  const channels = builtin("node:diagnostics_channel")!;
  channels.subscribe("http.server.request.start", (message: unknown): void => {
    const entrance = begin(message as Exchange);
    if (!entrance) return;
    entrance.enter();
    // Bun and Node 24 end a request's body outside of its context.
    (message as Exchange).request.once("end", () => entrance.enter());
  });
}

function wrapEmit(prototype: { emit: Emit }, begin: Begin): void {
  const own = Object.hasOwn(prototype, "emit") ? prototype.emit : undefined;
  function emit(this: unknown, ...args: unknown[]): unknown {
    const [event, request, response] = args;
    const inner: Emit = own ?? Object.getPrototypeOf(prototype).emit;
    const entrance = event === "request" && begin({ request, response } as Exchange);
    if (!entrance) return Reflect.apply(inner, this, args);
    const leave = entrance.enter();
    try {
      return entrance.carry(inner.bind(this, ...args))();
    } finally {
      leave();
    }
  }
  Object.defineProperty(prototype, "emit", { value: emit, writable: true, configurable: true });
}

/** Calls `begin` for each request, and runs its handlers in the context which that gives. */
export function watchNodeServers(begin: Begin): void {
  if (!nodeProcess) return;
  if (!LACKS_CHANNEL) return subscribe(begin);
  const [plain, secure] = [builtin("node:http")!, builtin("node:https")!]
    .map(({ Server }) => Server.prototype as { emit: Emit });
  wrapEmit(plain, begin);
  if (secure.emit !== plain.emit) wrapEmit(secure, begin);
}
