/** Which runtime this is, and guarded access to what it offers. */
import type * as AsyncHooks from "node:async_hooks";
import type * as Buffers from "node:buffer";
import type * as Channels from "node:diagnostics_channel";
import type * as Fs from "node:fs";
import type * as Http from "node:http";
import type * as Https from "node:https";
import type * as Module from "node:module";
import type * as Os from "node:os";
import type * as Tty from "node:tty";
import type * as Url from "node:url";
import type * as Util from "node:util";
import type * as V8 from "node:v8";
import type * as Vm from "node:vm";
import type * as WorkerThreads from "node:worker_threads";
import { oldRequire, type Require } from "./old_require.ts";

/** `"other"` is a browser, or any runtime without a process. */
export type RuntimeName = "deno" | "bun" | "node" | "other";

/** A Deno permission, as `Deno.permissions.querySync` takes it. */
export type Permission =
  | { name: "read" | "write"; path?: string }
  | { name: "env"; variable?: string }
  | { name: "sys"; kind?: string }
  | { name: "net"; host?: string };

interface DenoGlobal {
  permissions: { querySync(permission: Permission): { state: string } };
}

interface Builtins {
  "node:async_hooks": typeof AsyncHooks;
  "node:buffer": typeof Buffers;
  "node:diagnostics_channel": typeof Channels;
  "node:fs": typeof Fs;
  "node:http": typeof Http;
  "node:https": typeof Https;
  "node:module": typeof Module;
  "node:os": typeof Os;
  "node:tty": typeof Tty;
  "node:url": typeof Url;
  "node:util": typeof Util;
  "node:v8": typeof V8;
  "node:vm": typeof Vm;
  "node:worker_threads": typeof WorkerThreads;
}

const globals = globalThis as { Deno?: unknown; Bun?: unknown; process?: NodeJS.Process };

/** The `process` object, which all three server runtimes have. */
export const nodeProcess: NodeJS.Process | undefined = globals.process?.versions?.node
  ? globals.process
  : undefined;

/** The runtime that is running this code. */
export const runtime: RuntimeName = globals.Deno
  ? "deno"
  : globals.Bun
  ? "bun"
  : nodeProcess
  ? "node"
  : "other";

/** The process ID, or 0 where there is none. */
export const pid: number = nodeProcess?.pid ?? 0;

/**
 * The `Deno` namespace, typed as the part that the caller needs. The source does not use Deno's own
 * types, so that it compiles for Node and Bun too.
 */
export function deno<Part>(): Part | undefined {
  return globals.Deno as Part | undefined;
}

let fallback: { require: Require | undefined } | undefined;

/** Loads a built-in module on first use. A static import would break a bundle for the browser. */
export function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] | undefined {
  if (!nodeProcess) return undefined;
  const found: unknown = nodeProcess.getBuiltinModule
    ? nodeProcess.getBuiltinModule(name)
    : (fallback ??= { require: oldRequire(nodeProcess) }).require?.(name);
  return found as Builtins[Name] | undefined;
}

/** Whether an action is allowed already, so that trying it can cause no prompt. */
export function permitted(permission: Permission): boolean {
  try {
    return (deno<DenoGlobal>()?.permissions.querySync(permission).state ?? "granted") === "granted";
  } catch {
    return false;
  }
}

/** An environment variable, or `undefined` where it is unset or may not be read. */
export function readEnv(variable: string): string | undefined {
  return permitted({ name: "env", variable }) ? nodeProcess?.env[variable] : undefined;
}

/** The result of `action`, or `undefined` if it throws: for extras that must never fail a caller. */
export function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
