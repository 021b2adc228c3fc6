/** An event that is written only if an error follows. */
import type { Variable } from "../captures/captured_locals.ts";
import { ambientFields } from "../records/context.ts";
import { type History, keep, type Kept } from "../records/history_store.ts";
import { processState } from "../runtime/process_state.ts";
import { isObject } from "../values/properties.ts";
import type { Redactor } from "../values/redaction.ts";
import { type Limits, Snapshot } from "../values/snapshot.ts";
import type { ValueNode } from "../values/value_node.ts";
import { quietLimits } from "./quiet_values.ts";

/** Plain data that holds nothing of the program's. Its texts are masked when a block shows it. */
export interface QuietEvent extends Kept {
  /** By `performance.now`. */
  time: number;
  level: number;
  name: string;
  /** A log call, or the start or the end of a traced one. */
  kind: "log" | "call" | "result";
  /** The message, or the function's name. */
  text: string;
  /** The fields, arguments or result: either copies, or else nodes that are masked already. */
  copies: readonly Variable[] | undefined;
  nodes: readonly ValueNode[] | undefined;
  /** Copies of the values for the message's placeholders. */
  fillers: readonly Variable[] | undefined;
  /** For the end of a call: the milliseconds that it took, and whether that is only a bound. */
  took: number | undefined;
  about: boolean;
}

const EVENT_BYTES = 200;

/** For each promise that a quiet call returned, what looks whether it has settled. */
export const unsettled: Set<() => void> = processState("unsettledCalls", () => new Set());

/** An event with no values yet, stamped now. */
export function newEvent(kind: QuietEvent["kind"], level: number, name: string): QuietEvent {
  // deno-fmt-ignore
  return {
    bytes: EVENT_BYTES, order: 0, owner: 0, time: performance.now(), level, name, kind, text: "",
    copies: undefined, nodes: undefined, fillers: undefined, took: undefined, about: false,
  };
}

/** Keeps an event whose values take about `bytes`. */
export function keepEvent(event: QuietEvent, bytes: number, history: History): void {
  event.bytes += bytes;
  keep(event, history);
}

/** Whether `withContext` may hold a secret, which a block outside that context would not learn. */
export function contextMayHoldSecret(redactor: Redactor): boolean {
  const fields = ambientFields();
  if (!fields) return false;
  for (let at = 0; at < fields.length; at++) {
    if (isObject(fields[at][1]) || !redactor.isPlainName(fields[at][0])) return true;
  }
  return false;
}

/** The snapshot of an event that cannot be copied. */
export function quietSnapshot(limits: Limits): Snapshot {
  return new Snapshot(quietLimits(limits), "HISTORY");
}

/** Masks what a snapshot has taken, by the secrets of `withContext` too. */
export function finishQuietly(snapshot: Snapshot): void {
  const fields = ambientFields();
  if (fields?.length) snapshot.takeAll(fields);
  snapshot.finish();
}
