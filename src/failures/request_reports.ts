/** A block for each request that fails, whatever framework has caught the error. */
import { localsStore } from "../captures/locals_store.ts";
import { notify } from "../records/failures.ts";
import { watchFetchServers } from "../runtime/fetch_servers.ts";
import { watchNodeServers } from "../runtime/node_servers.ts";
import { attempt } from "../runtime/platform.ts";
import { crashFields } from "./crash_reports.ts";
import { FETCH_WRAPPERS } from "./requests/fetch_requests.ts";
import { beginNodeRequest } from "./requests/node_requests.ts";
import { hideOwnFrames } from "./requests/own_frames.ts";
import { openScope } from "./requests/request_scope.ts";

/** Watches the servers that start from now on. It needs the store of captures, but no load hook. */
export function startRequestReports(): void {
  const store = localsStore();
  if (!store || store.onSight) return;
  store.onSight = (error, place): void => {
    const scope = openScope();
    if (scope) attempt(() => scope.note(error, place) && scope.isOnStack && hideOwnFrames(error));
  };
  crashFields.of = (error) => {
    // It closes a scope whose request is over.
    openScope()?.beforeError?.();
    return openScope()?.fieldsFor(error);
  };
  try {
    watchNodeServers(beginNodeRequest);
    watchFetchServers(FETCH_WRAPPERS);
  } catch (failure) {
    notify("failed requests will not be logged", failure);
  }
}
