/** Finds the handlers that a program gives to `Deno.serve` and `Bun.serve`. */
import { attempt, deno, runtime } from "./platform.ts";

/** A function of the program's that a server calls. */
export type Handler = (this: unknown, ...args: unknown[]) => unknown;

/** What the handlers of one server share. */
export interface Served {
  /** The program answers for a handler that throws. */
  hasErrorHook: boolean;
}

/** Gives the functions that stand in for the program's. */
export interface Wrappers {
  handler(handler: Handler, served: Served): Handler;
  errorHook(hook: Handler): Handler;
}

type Members = Record<PropertyKey, unknown>;
type Change = (value: unknown, key: PropertyKey) => unknown;

function isHandler(value: unknown): value is Handler {
  return typeof value === "function";
}

/**
 * Reads as `source` does, but for `change`. Not a copy, because options may be a frozen object, or
 * an app whose getters need their own `this` and should run only if the runtime asks.
 */
function viewOf(source: unknown, change: Change): unknown {
  if (typeof source !== "object" || source === null) return source;
  const view: object = Object.create(Object.getPrototypeOf(source));
  let holder: object | null = source;
  for (; holder && holder !== Object.prototype; holder = Object.getPrototypeOf(holder)) {
    for (const key of Reflect.ownKeys(holder)) {
      if (Object.hasOwn(view, key)) continue;
      Object.defineProperty(view, key, {
        get: (): unknown => change((source as Members)[key], key),
        set: (value: unknown): void => void Reflect.set(source, key, value),
        enumerable: Object.prototype.propertyIsEnumerable.call(source, key),
        configurable: true,
      });
    }
  }
  return view;
}

/** A proxy keeps the function's name, length and members, and prints as native code. */
function intercept(
  target: Handler,
  call: (target: Handler, self: object, args: unknown[]) => unknown,
): Handler {
  function apply(_: Handler, self: object, args: unknown[]): unknown {
    try {
      return call(target, self, args);
    } catch (error) {
      // For a port that is in use, the runtime would quote a line of this file.
      attempt(() => Error.captureStackTrace(error as object, apply));
      throw error;
    }
  }
  return new Proxy(target, { apply });
}

function denoArguments(args: unknown[], wrap: Wrappers): unknown[] {
  const served: Served = { hasErrorHook: false };
  return args.map((arg) =>
    isHandler(arg) ? wrap.handler(arg, served) : viewOf(arg, (value, key) => {
      if (!isHandler(value)) return value;
      if (key === "handler") return wrap.handler(value, served);
      if (key !== "onError") return key === "onListen" ? value.bind(arg) : value;
      served.hasErrorHook = true;
      return wrap.errorHook(value);
    })
  );
}

function bunArguments([options, ...rest]: unknown[], wrap: Wrappers, served: Served): unknown[] {
  const handler = (value: unknown): unknown =>
    isHandler(value) ? wrap.handler(value, served) : value;
  // A route may also be a response, a file or a page, which Bun knows by its class.
  const inTable = (table: unknown, change: (value: unknown) => unknown): unknown =>
    Object.prototype.toString.call(table) === "[object Object]" ? viewOf(table, change) : table;
  const route = (value: unknown): unknown =>
    isHandler(value) ? handler(value) : inTable(value, handler);
  const view = viewOf(options, (value, key) => {
    if (key === "fetch") return handler(value);
    if (key === "routes" || key === "static") return inTable(value, route);
    if (key !== "error" || !isHandler(value)) return value;
    served.hasErrorHook = true;
    return wrap.errorHook(value);
  });
  return options === undefined ? [] : [view, ...rest];
}

function watchDeno(wrap: Wrappers): void {
  const host = deno<{ serve: Handler }>()!;
  const watched = (serve: Handler): Handler =>
    intercept(serve, (_, self, args) => Reflect.apply(serve, self, denoArguments(args, wrap)));
  const property = Object.getOwnPropertyDescriptor(host, "serve");
  if (!property?.get) return void (host.serve = watched(host.serve));
  // Deno loads its server on first use, which most programs never come to.
  let serve: Handler | undefined;
  const get = (): Handler => serve ??= watched(property.get!.call(host));
  Object.defineProperty(host, "serve", { ...property, get });
}

function watchBun(wrap: Wrappers): void {
  const host = Reflect.get(globalThis, "Bun") as { serve: Handler };
  const servers = new WeakMap<object, Served>();
  const prototypes = new WeakSet<object>();

  function watchReload(prototype: { reload: Handler }): void {
    if (prototypes.has(prototype)) return;
    prototypes.add(prototype);
    prototype.reload = intercept(prototype.reload, (reload, server, args) => {
      const served = servers.get(server);
      return Reflect.apply(reload, server, served ? bunArguments(args, wrap, served) : args);
    });
  }

  host.serve = intercept(host.serve, (serve, self, args) => {
    // `node:http` is watched by itself.
    if (Object.hasOwn(Object(args[0]), "onNodeHTTPRequest")) {
      return Reflect.apply(serve, self, args);
    }
    const served: Served = { hasErrorHook: false };
    const server = Reflect.apply(serve, self, bunArguments(args, wrap, served)) as object;
    attempt(() => {
      servers.set(server, served);
      watchReload(Object.getPrototypeOf(server));
    });
    return server;
  });
}

/** Has every later server call the wrappers. Both runtimes serve a default export the same way. */
export function watchFetchServers(wrap: Wrappers): void {
  if (runtime === "deno") watchDeno(wrap);
  else if (runtime === "bun") watchBun(wrap);
}
