/**
 * Tells the program's globals from the runtime's. A snapshot at import would miss what was added
 * before it, so this uses the order of properties: the runtime defines its own first.
 */
import { attempt, builtin, runtime, type RuntimeName } from "./platform.ts";

/** A built-in that is defined late. All before it are built-ins too, whatever the version. */
const LANDMARK = "WebAssembly";

/** The built-ins that may follow the landmark, in the main thread or in a worker. */
const LATE_BUILTINS: Record<RuntimeName, string> = {
  deno: `Location location Window self Navigator navigator NavigatorUAData alert confirm prompt
    localStorage sessionStorage Storage name close closed onerror onload onbeforeunload onunload
    onunhandledrejection onrejectionhandled WorkerLocation WorkerNavigator WorkerGlobalScope
    DedicatedWorkerGlobalScope postMessage onmessage onmessageerror importScripts nodeBootstrap
    require Buffer global process performance setTimeout clearTimeout setInterval clearInterval
    setImmediate clearImmediate`,
  node: `crypto Crypto CryptoKey SubtleCrypto CustomEvent Navigator navigator WebSocket EventSource
    CloseEvent ErrorEvent Storage localStorage sessionStorage URLPattern Temporal SuppressedError
    DisposableStack AsyncDisposableStack Float16Array QuotaExceededError gc performance fetch
    FormData Headers Request Response MessageEvent`,
  bun: "self onmessage onerror",
  other: "window self document location top chrome",
};

let bunBuiltins: string[] | undefined;

/** Bun reorders its lazy globals, but a new realm of its own has them all and nothing else. */
function namesInNewRealm(): string[] {
  type Realm = new () => { evaluate(source: string): string };
  const { ShadowRealm } = globalThis as unknown as { ShadowRealm: Realm };
  return new ShadowRealm().evaluate("Object.getOwnPropertyNames(globalThis).join()").split(",");
}

function earlyBuiltins(names: string[]): string[] {
  if (runtime === "bun" && (bunBuiltins ??= attempt(namesInNewRealm))) return bunBuiltins;
  const landmark = names.indexOf(runtime === "bun" ? "Intl" : LANDMARK);
  // A browser keeps no such order, nor is there one to go by in an engine without WebAssembly.
  if (runtime === "other" || landmark < 0) return names.filter(looksBuiltIn);
  // A worker of Node's gets its web classes only after the landmark, up to this one.
  const last = runtime === "node"
    ? Math.max(landmark, names.indexOf("PerformanceResourceTiming"))
    : landmark;
  return names.slice(0, last + 1).filter((name) => !/^\d+$/.test(name));
}

function looksBuiltIn(name: string): boolean {
  const { enumerable, get, value } = Object.getOwnPropertyDescriptor(globalThis, name) ?? {};
  const code: unknown = get ?? value;
  return !enumerable ||
    typeof code === "function" && Function.prototype.toString.call(code).includes("[native code]");
}

/** With `-e` and in a REPL, each built-in module is a lazy global. */
function isModuleShortcut(name: string): boolean {
  if (!builtin("node:module")?.builtinModules.includes(name)) return false;
  return Object.getOwnPropertyDescriptor(globalThis, name)?.enumerable === false;
}

/** The names that the program has added to `globalThis`, oldest first. No getter is run. */
export function addedGlobalNames(): string[] {
  return attempt(() => {
    const names = Object.getOwnPropertyNames(globalThis);
    const builtins = new Set([...earlyBuiltins(names), ...LATE_BUILTINS[runtime].split(/\s+/)]);
    return names.filter((name) => !builtins.has(name) && !isModuleShortcut(name));
  }) ?? [];
}
