/** The two plain kinds of record: a message and an inspection. */
import type { Variable } from "../captures/captured_locals.ts";
import { ambientFields, mergeFields, takeContext, toContext } from "../records/context.ts";
import { notifyOnce, safely } from "../records/failures.ts";
import { LEVELS } from "../records/levels.ts";
import { newRecord } from "../records/record.ts";
import { impliedLevel } from "../records/text_format.ts";
import { typeName } from "../values/members.ts";
import { oneLine } from "../values/one_line.ts";
import { isObject } from "../values/properties.ts";
import type { Snapshot } from "../values/snapshot.ts";
import { config, emit, maskedText, newSnapshot } from "./state.ts";
import { Template } from "./template.ts";

/** Runs the work of a logging call unless logging is off, and never throws. */
export function logging(caller: string, work: () => void): void {
  if (config.ENABLED) safely(caller, work);
}

/** An event name, whatever an untyped caller passed for one. */
export function eventName(name: unknown): string {
  if (typeof name === "string") return name;
  if (name === undefined || name === null) return "";
  return isObject(name) ? typeName(name) : String(name);
}

/** A logger's message on one line, masked with the secrets that `snapshot` knows. */
export function messageText(message: unknown, snapshot: Snapshot): string {
  if (typeof message === "string") return snapshot.text(message);
  if (Template.is(message)) return message.fill(snapshot, config.MAX_STRING);
  const node = snapshot.take("message", message);
  snapshot.finish();
  return oneLine(node, config.MAX_STRING).text;
}

/** Logs a text. It does the work of `logging` itself, to spare the hot path a closure. */
export function logMessage(name: string, message: string): void {
  if (!config.ENABLED) return;
  try {
    const level = impliedLevel("L", message);
    emit(newRecord(level, name && maskedText(name), maskedText(message)));
  } catch (failure) {
    notifyOnce("debugLog could not log", failure);
  }
}

/** Logs a message that has fields or placeholders. */
export function logText(name: string, message: unknown, fields: readonly Variable[]): void {
  const snapshot = newSnapshot("debugLog");
  const context = fields.length > 0
    ? takeContext(snapshot, mergeFields(ambientFields(), fields)!)
    : undefined;
  const text = messageText(message, snapshot);
  emit({ ...newRecord(impliedLevel("L", text), snapshot.text(name), text), context });
}

/** Logs `WARNING: <text>`. */
export function logWarning(name: string, text: string): void {
  logMessage(name, `WARNING: ${text}`);
}

/** Logs a value in full, on behalf of the function named `caller`. */
export function logValue(
  caller: string,
  name: string,
  value: unknown,
  fields: readonly Variable[] = [],
): void {
  logging(caller, () => {
    const snapshot = newSnapshot(caller);
    const node = snapshot.take(name || "value", value);
    const nodes = fields.length > 0 ? snapshot.takeData(mergeFields(ambientFields(), fields)!) : [];
    snapshot.finish();
    const record = newRecord(LEVELS.DEBUG, snapshot.text(name), "", node);
    if (nodes.length > 0) record.context = toContext(nodes);
    emit(record);
  });
}
