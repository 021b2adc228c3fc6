/** Cloudflare's runtime, which has as much of Node as its compatibility date and flags say. */
import type * as AsyncHooks from "node:async_hooks";
import { attempt } from "./platform.ts";

const host = globalThis as {
  navigator?: { userAgent?: string };
  WebSocketPair?: unknown;
  process?: { getBuiltinModule?(name: string): unknown };
};

/** Whether this is workerd, which may well pass for Node. The oldest dates have no `navigator`. */
export const IS_WORKERD: boolean = "WebSocketPair" in host &&
  (host.navigator?.userAgent ?? "Cloudflare-Workers") === "Cloudflare-Workers";

let hooks: typeof AsyncHooks | undefined;

function findHooks(name: string): void {
  // Some dates have this function, but no `process.versions.node`.
  hooks = attempt(() => host.process?.getBuiltinModule?.(name) as typeof AsyncHooks | undefined);
  if (hooks) return;
  // With `nodejs_als`, only an import reaches the module. A static one would fail without the flag.
  import(/* @vite-ignore */ /* webpackIgnore: true */ name)
    .then((found: typeof AsyncHooks): void => void (hooks = found), (): void => {});
}

if (IS_WORKERD) findHooks("node:async_hooks");

/** `node:async_hooks`, on a workerd that has it. */
export function workerdHooks(): typeof AsyncHooks | undefined {
  return hooks;
}
