/** The requests of `node:http`, which have their status once the response has closed. */
import { config } from "../../core/state.ts";
import { later, onExit } from "../../runtime/lifecycle.ts";
import type { Entrance, Exchange } from "../../runtime/node_servers.ts";
import { RequestScope, scopes } from "./request_scope.ts";

/** Ends the requests that have met an error and are still open. */
const closers = new Set<() => void>();

function closeAll(): void {
  closers.forEach((close) => close());
}

/** Not sooner, because many servers send their answer first and log the error afterwards. */
function closeWith(scope: RequestScope, { request, response }: Exchange): void {
  function close(): void {
    if (closers.delete(close)) scope.close(response.statusCode);
  }
  // The client has left, but the program has yet to choose a status.
  const closeSoon = (): void => void later(close, 0);
  closers.add(close);
  onExit(closeAll);
  if (response.writableEnded || response.destroyed || request.socket?.destroyed) closeSoon();
  response.once("close", () => response.writableEnded ? close() : closeSoon());
}

/** Gives a request its scope. */
export function beginNodeRequest(exchange: Exchange): Entrance | undefined {
  if (!config.LOG_REQUESTS || !config.ENABLED) return undefined;
  const context = scopes();
  const scope = new RequestScope(exchange.request);
  scope.onFirstError = (): void => closeWith(scope, exchange);
  return { enter: () => context.enter(scope), carry: (fn) => context.carry(scope, fn) };
}
