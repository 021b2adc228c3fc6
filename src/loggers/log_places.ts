import type { LogPlace } from "../blocks/request.ts";
import { fileSystem } from "../core/state.ts";
import type { RecordSink } from "../records/handler.ts";
import { processState } from "../runtime/process_state.ts";

/** The path of each handler that writes to a file. */
export const handlerPaths: WeakMap<RecordSink, string> = processState(
  "handlerPaths",
  () => new WeakMap(),
);

/** The first file among some handlers that takes records of this level. */
export function logPlaceOf(route: readonly RecordSink[], level: number): LogPlace | undefined {
  const handler = route.find((one) => handlerPaths.has(one) && level >= (one.level ?? 0));
  return handler && { fs: fileSystem(), path: handlerPaths.get(handler)! };
}
