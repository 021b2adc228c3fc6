/** What only the engine knows about a value, asked in ways that run none of the value's code. */
import type * as Util from "node:util";
import { builtin, deno, nodeProcess, runtime } from "./platform.ts";

/** How far a promise has come. `value` is there only where the runtime gives it away. */
export interface PromiseState {
  state: "pending" | "fulfilled" | "rejected";
  value?: unknown;
}

type Check = (value: object) => boolean;
type Checks = Record<"isProxy" | "isPromise" | "isNativeError" | "isModuleNamespaceObject", Check>;

interface DenoInternals {
  internal: symbol;
  [key: symbol]: { core: { getPromiseDetails(promise: object): [number, unknown] } };
}

interface BunGlobal {
  Bun: {
    peek: ((promise: object) => unknown) & { status(promise: object): PromiseState["state"] };
  };
}

const BROWSER_CHECKS: Checks = {
  isProxy: () => false,
  isPromise: (value) => value instanceof Promise,
  isNativeError: (value) => value instanceof Error,
  isModuleNamespaceObject: (value) =>
    Object.getOwnPropertyDescriptor(value, Symbol.toStringTag)?.value === "Module",
};

/** By the style that `util.inspect` gives them. A string is left out, since it is shown escaped. */
const PRIMITIVES: Readonly<Record<string, (text: string) => unknown>> = {
  number: Number,
  bigint: (text) => BigInt(text.slice(0, -1)),
  boolean: (text) => text === "true",
  null: () => null,
  undefined: () => undefined,
};

let loaded: Checks | undefined;

function checks(): Checks {
  return loaded ??= builtin("node:util")?.types ?? BROWSER_CHECKS;
}

/** Whether an object is a proxy. A browser cannot tell, and says no. */
export function isProxy(value: object): boolean {
  return checks().isProxy(value);
}

/** Whether an object is a promise, and not one that merely inherits from a promise. */
export function isPromise(value: object): boolean {
  return checks().isPromise(value);
}

/** Whether an error constructor of any realm made the object. */
export function isNativeError(value: object): boolean {
  return checks().isNativeError(value);
}

/** Whether an object is what `import * as name` gives. */
export function isModuleNamespace(value: object): boolean {
  return checks().isModuleNamespaceObject(value);
}

/** Whether an object is the global object or one of the runtime's own namespaces. */
export function isGlobalObject(value: object): boolean {
  return value === globalThis || value === nodeProcess || value === deno() ||
    value === (globalThis as Partial<BunGlobal>).Bun;
}

/** The state of a promise, without marking a rejection as handled. `undefined` if unknown. */
export function promiseState(promise: object): PromiseState | undefined {
  try {
    if (runtime === "bun") {
      const { peek } = (globalThis as unknown as BunGlobal).Bun;
      const state = peek.status(promise);
      return state === "pending" ? { state } : { state, value: peek(promise) };
    }
    if (runtime === "deno") {
      const namespace = deno<DenoInternals>()!;
      const [code, value] = namespace[namespace.internal].core.getPromiseDetails(promise);
      return code === 0
        ? { state: "pending" }
        : { state: code === 1 ? "fulfilled" : "rejected", value };
    }
    return nodePromiseState(promise);
  } catch {
    return undefined;
  }
}

/**
 * Node tells the state only through `inspect`, which would go on to read the result and could run
 * its getters. Declaring every other object already seen stops it at the promise.
 */
function nodePromiseState(promise: object): PromiseState | undefined {
  const util = builtin("node:util");
  if (!util?.types.isPromise(promise)) return undefined;
  if (Object.getPrototypeOf(promise) !== Promise.prototype) return undefined;
  const found: PromiseState = { state: "fulfilled" };
  let reached = false;
  // After the result come the promise's own properties, where Node 20 keeps the async context.
  let passed = false;
  function isSeen(value: unknown): boolean {
    // The first object offered after the promise itself is its result.
    if (reached && !passed) found.value = value;
    passed ||= reached;
    reached ||= value === promise;
    return value !== promise;
  }
  function stylize(this: { seen: unknown[] } | undefined, text: string, style: string): string {
    if (this) this.seen.includes = isSeen;
    if (text === "<pending>") found.state = "pending";
    if (text === "<rejected>") found.state = "rejected";
    if (reached && !passed && Object.hasOwn(PRIMITIVES, style)) {
      found.value = PRIMITIVES[style](text.replaceAll("_", ""));
    }
    passed ||= reached;
    return "";
  }
  const options = { depth: 1, customInspect: false, showProxy: true, maxStringLength: 0, stylize };
  // The leading null gets `stylize` called before the promise is reached.
  util.inspect([null, promise], options as Util.InspectOptions);
  return found;
}
