/** The requests of `node:http`, which have their status once the response has closed. */
import { config } from "../../core/state.ts";
import { later, onExit } from "../../runtime/lifecycle.ts";
import type { Entrance, Exchange } from "../../runtime/node_servers.ts";
import { readData } from "../../values/properties.ts";
import { RequestScope } from "./request_scope.ts";

/** The requests that have met an error, and wait for their status. */
const waiting = new Map<RequestScope, Exchange>();

function settle(scope: RequestScope, { request, response }: Exchange): void {
  waiting.delete(scope);
  if (response.writableEnded || response.statusCode >= 500) return scope.close(response.statusCode);
  // Deno drops what a handler throws at once, and takes it for a fault of its parser.
  if (readData(request.socket?.errored, "code") === "HPE_ERROR") scope.abandon();
}

function settleAll(): void {
  waiting.forEach((exchange, scope) => settle(scope, exchange));
}

/** Waits for `close`, because many servers send their answer first and log the error afterwards. */
function awaitStatus(scope: RequestScope, exchange: Exchange): void {
  if (waiting.has(scope)) return;
  const { request, response } = exchange;
  const isGone = response.destroyed || response.closed || request.socket?.destroyed;
  // The error is of work that has outlived its request.
  if (isGone && response.writableEnded) return scope.close(undefined);
  const now = (): void => settle(scope, exchange);
  waiting.set(scope, exchange);
  onExit(settleAll);
  // Where the client has left, the program has yet to choose a status.
  if (isGone || response.writableFinished) later(now, 0);
  else response.once("close", () => response.writableEnded ? now() : later(now, 0));
}

/** Gives a request its scope. */
export function beginNodeRequest(exchange: Exchange): Entrance | undefined {
  if (!config.LOG_REQUESTS || !config.ENABLED) return undefined;
  const scope = new RequestScope(exchange.request);
  scope.beforeError = (): void => awaitStatus(scope, exchange);
  if (scope.history) exchange.response.once("close", () => scope.beforeError?.());
  return scope;
}
