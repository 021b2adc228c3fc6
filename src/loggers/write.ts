/** The way from a logger's call, once past the level check, to its handlers. */
import { logException } from "../blocks/log_exception.ts";
import type { Variable } from "../captures/captured_locals.ts";
import { originalFrame } from "../captures/original_frame.ts";
import { type Call, sortCall, sortFailure } from "../core/call.ts";
import { messageText } from "../core/messages.ts";
import { config, emit, limits, maskedText, newSnapshot } from "../core/state.ts";
import {
  ambientFields,
  literalContext,
  mergeFields,
  plainContext,
  takeContext,
} from "../records/context.ts";
import { notifyOnce } from "../records/failures.ts";
import { membersOf } from "../records/fields.ts";
import { deliver, passes } from "../records/handler.ts";
import { LEVELS } from "../records/levels.ts";
import { type LogRecord, newRecord } from "../records/record.ts";
import { type Boundary, callSite } from "../stacks/call_site.ts";
import type { StackFrame } from "../stacks/stack.ts";
import { logPlaceOf } from "./log_places.ts";
import type { LoggerNode } from "./tree.ts";

/** A logger as the pipeline sees it. */
export interface Source {
  node: LoggerNode;
  /** The fields from `bind`. */
  bound: readonly Variable[] | undefined;
}

const NO_FIELDS: readonly Variable[] = [];

function plainRecord(
  level: number,
  name: string,
  message: unknown,
  fields: readonly Variable[] | undefined,
): LogRecord {
  let context = fields?.length ? plainContext(fields, limits()) : undefined;
  let text: string;
  if (typeof message === "string" && (context || !fields?.length)) text = maskedText(message);
  else {
    const snapshot = newSnapshot("logger");
    if (fields?.length) context ??= takeContext(snapshot, fields);
    text = messageText(message, snapshot);
  }
  const record = newRecord(level, name, text);
  record.context = context;
  return record;
}

function holdsObject(field: Variable): boolean {
  return typeof field[1] === "object" && field[1] !== null;
}

/** A message, which a function may stand for. */
export function made(message: unknown): unknown {
  return typeof message === "function" ? message() : message;
}

/** The usual call, a text with no more than flat fields, needs no sorting. */
function callOf(message: unknown, second: unknown, more: readonly unknown[]): Call {
  if (typeof message === "string" && more.length === 0) {
    const fields = second === undefined ? NO_FIELDS : membersOf(second);
    if (fields && !fields.some(holdsObject)) return { message, fields };
  }
  return sortCall([message, second, ...more]);
}

function wantsSite({ route }: LoggerNode): boolean {
  for (const handler of route) if (handler.needsSite) return true;
  return false;
}

function handOn(node: LoggerNode, record: LogRecord, site: StackFrame | undefined): number {
  record.site = site && originalFrame(site);
  if (node.filters.length > 0 && !passes(node.filters, record)) return record.id;
  if (node.route.length > 0) deliver(node.route, record);
  else emit(record);
  return record.id;
}

function writeFailure(
  node: LoggerNode,
  level: number,
  error: unknown,
  message: unknown,
  fields: readonly Variable[] | undefined,
  site: StackFrame | undefined,
): number {
  const write = (record: LogRecord): void => void handOn(node, record, site);
  return logException(error, {
    caller: "logger",
    critical: level >= LEVELS.CRITICAL,
    site,
    fields,
    destination: {
      name: node.name,
      level,
      message,
      write,
      logFile: () => logPlaceOf(node.route, level),
    },
  });
}

/**
 * Makes and hands on one record, and never throws. `boundary` is the public method that was called,
 * and `first` stands for an error if `isThrown`. Returns the record's ID, or 0 if there is none.
 */
export function write(
  { node, bound }: Source,
  boundary: Boundary,
  level: number,
  first: unknown,
  second: unknown,
  more: readonly unknown[],
  isThrown: boolean = false,
): number {
  if (!config.ENABLED) return 0;
  try {
    const isBare = typeof first === "string" && !isThrown && more.length === 0 && !bound &&
      !ambientFields();
    const context = isBare ? literalContext(second, limits()) : undefined;
    if (context) {
      const site = wantsSite(node) ? callSite(boundary) : undefined;
      const record = newRecord(level, node.name, maskedText(first as string));
      record.context = context;
      return handOn(node, record, site);
    }

    const { message, fields, failure } = isThrown
      ? sortFailure([first, made(second), ...more])
      : callOf(made(first), second, more);
    const site = failure || wantsSite(node) ? callSite(boundary) : undefined;
    const all = mergeFields(mergeFields(ambientFields(), bound), fields);

    if (failure) return writeFailure(node, level, failure[0], message, all, site);
    return handOn(node, plainRecord(level, node.name, message, all), site);
  } catch (error) {
    notifyOnce(`the logger ${node.name} could not log`, error);
    return 0;
  }
}
