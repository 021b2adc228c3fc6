/** The way from a logger's call below the level to the history. */
import type { Variable } from "../captures/captured_locals.ts";
import { sortCall, sortFailure } from "../core/call.ts";
import { messageText } from "../core/messages.ts";
import {
  contextMayHoldSecret,
  finishQuietly,
  keepEvent,
  newEvent,
  type QuietEvent,
  quietSnapshot,
} from "../core/quiet_event.ts";
import { Copier } from "../core/quiet_values.ts";
import { config, limits } from "../core/state.ts";
import { mergeFields } from "../records/context.ts";
import { notifyOnce } from "../records/failures.ts";
import { freeName, membersOf } from "../records/fields.ts";
import { currentHistory } from "../records/history_store.ts";
import { isObject } from "../values/properties.ts";
import { made, type Source } from "./write.ts";

const NO_FIELDS: readonly Variable[] = [];

/** Copies the usual call: a text, with fields or with primitives for its placeholders. */
function copyCall(
  event: QuietEvent,
  copier: Copier,
  bound: Source["bound"],
  second: unknown,
  more: readonly unknown[],
): boolean {
  let fields: readonly Variable[] | undefined = NO_FIELDS;
  if (isObject(second)) fields = more.length === 0 ? membersOf(second) : undefined;
  else if (second !== undefined || more.length > 0) {
    if (more.some(isObject)) return false;
    event.fillers = copier.entries([second, ...more].map((value) => ["arg", value]));
    if (!event.fillers) return false;
  }
  event.copies = fields && copier.entries(mergeFields(bound, fields) ?? NO_FIELDS);
  return event.copies !== undefined;
}

function takeCall(
  event: QuietEvent,
  copier: Copier,
  bound: Source["bound"],
  { message, fields, failure }: ReturnType<typeof sortCall>,
): void {
  const all = [...mergeFields(bound, fields) ?? []];
  if (failure) all.unshift([freeName("error", all), failure[0]]);
  const snapshot = quietSnapshot(limits());
  const nodes = snapshot.takeData(all);
  finishQuietly(snapshot);
  event.text = message === undefined ? "" : copier.text(messageText(message, snapshot));
  event.nodes = copier.nodes(nodes);
  event.fillers = undefined;
}

/** Keeps a call as a quiet event, and never throws. `first` stands for an error if `isThrown`. */
export function remember(
  { node, bound }: Source,
  level: number,
  first: unknown,
  second: unknown,
  more: readonly unknown[],
  isThrown: boolean = false,
): void {
  if (!config.ENABLED || node.disabled) return;
  try {
    const { redactor } = limits();
    const message = isThrown ? undefined : made(first);
    const event = newEvent("log", level, node.name);
    const copier = new Copier(redactor);
    const text = typeof message === "string" ? copier.short(message) : undefined;
    if (
      text !== undefined && !contextMayHoldSecret(redactor) &&
      copyCall(event, copier, bound, second, more)
    ) event.text = text;
    else {
      const call = isThrown
        ? sortFailure([first, made(second), ...more])
        : sortCall([message, second, ...more]);
      takeCall(event, copier, bound, call);
    }
    keepEvent(event, copier.bytes, currentHistory());
  } catch (error) {
    notifyOnce(`the logger ${node.name} could not log`, error);
  }
}
