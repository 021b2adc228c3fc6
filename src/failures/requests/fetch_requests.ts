/** The requests of `Deno.serve` and `Bun.serve`, whose handlers return a response or throw. */
import { config } from "../../core/state.ts";
import type { Handler, Served, Wrappers } from "../../runtime/fetch_servers.ts";
import { later, onExit } from "../../runtime/lifecycle.ts";
import { attempt, runtime } from "../../runtime/platform.ts";
import { hideOwnFrames } from "./own_frames.ts";
import { RequestScope } from "./request_scope.ts";

const { then } = Promise.prototype;

/** Requests whose handlers threw, oldest first. An error hook is given only the error. */
const awaitingHook = new Map<RequestScope, unknown>();
const wrappers = new WeakSet<Handler>();

function closeUnclaimed(): void {
  for (const scope of awaitingHook.keys()) scope.close(500);
  awaitingHook.clear();
}

function claim(error: unknown): RequestScope | undefined {
  for (const [scope, thrown] of awaitingHook) {
    if (Object.is(thrown, error) && awaitingHook.delete(scope)) return scope;
  }
}

function answered(scope: RequestScope, response: unknown, isHook: boolean): unknown {
  // Both runtimes answer 500 for a hook that gives no response.
  const status = scope.suspects && attempt(() => (response as Response).status);
  scope.close(status ?? (isHook ? 500 : undefined));
  return response;
}

/** `served` is missing where the error hook itself has thrown. */
function threw(scope: RequestScope, error: unknown, served: Served | undefined): unknown {
  attempt(() => hideOwnFrames(error));
  if (served) scope.blame(error);
  if (!served?.hasErrorHook) scope.close(500);
  else if (awaitingHook.set(scope, error).size === 1) {
    // Bun calls no hook for a request that was aborted.
    later(closeUnclaimed, 0);
    onExit(closeUnclaimed);
  }
  return error;
}

/** Wraps a handler, or with no `served` an error hook. What was synchronous stays so. */
function watched(inner: Handler, served?: Served): Handler {
  if (wrappers.has(inner)) return inner;
  function wrapper(this: unknown, ...args: unknown[]): unknown {
    const scope = !served
      ? claim(args[0])
      : config.LOG_REQUESTS && config.ENABLED && new RequestScope(args[0] as Request);
    if (!scope) return inner.apply(this, args);
    // Deno has frames beyond this one, which each of ours would push out of a stack.
    const leave = runtime === "deno" ? scope.enter() : undefined;
    scope.isOnStack = true;
    try {
      const result = leave ? inner.apply(this, args) : scope.run(() => inner.apply(this, args));
      if (!(result instanceof Promise)) return answered(scope, result, !served);
      return then.call(
        result,
        (response: unknown) => answered(scope, response, !served),
        (error: unknown) => {
          throw threw(scope, error, served);
        },
      );
    } catch (error) {
      throw threw(scope, error, served);
    } finally {
      scope.isOnStack = false;
      leave?.();
    }
  }
  // Deno passes a handler only the arguments that it declares, and a block needs the request.
  Object.defineProperty(wrapper, "length", { value: Math.max(inner.length, 1) });
  wrappers.add(wrapper);
  return wrapper;
}

/** What stands in for a server's functions. */
export const FETCH_WRAPPERS: Wrappers = { handler: watched, errorHook: watched };
