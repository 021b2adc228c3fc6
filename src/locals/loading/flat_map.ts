import { AnyMap, encodedMap } from "@jridgewell/trace-mapping";
import type { IncomingMap } from "../../runtime/incoming_map.ts";

/** An index map, which is a list of `sections`, as the plain map that the rewriter takes. */
export function flatMap(map: IncomingMap | undefined): IncomingMap | undefined {
  if (!map?.json.includes('"sections"')) return map;
  const payload = JSON.parse(map.json);
  if (!payload.sections) return map;
  return { url: map.url, json: JSON.stringify(encodedMap(new AnyMap(payload, map.url))) };
}
