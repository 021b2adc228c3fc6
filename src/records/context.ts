/** The fields of a record: live values on their way to plain JSON. */
import type { Variable } from "../captures/captured_locals.ts";
import { AsyncContext } from "../runtime/async_context.ts";
import { processState } from "../runtime/process_state.ts";
import { isRecord } from "../values/object_shape.ts";
import { lacksGetter } from "../values/properties.ts";
import { namesSecretValue } from "../values/secret_neighbours.ts";
import type { Limits, Snapshot } from "../values/snapshot.ts";
import type { ValueNode } from "../values/value_node.ts";
import { fieldsOf } from "./fields.ts";
import { histories, innerHistory } from "./history_store.ts";
import { noteResult, noteThrown } from "./left_contexts.ts";

/** Named values that go with a record, bounded and redacted. Each is plain JSON. */
export type Context = Record<string, unknown>;

const ambient = processState("context", () => new AsyncContext<readonly Variable[]>());

/** The fields that `withContext` has set for the running code. */
export function ambientFields(): readonly Variable[] | undefined {
  return ambient.get();
}

/** `earlier`, with `later` added or taking the place of those of the same name. */
export function mergeFields(
  earlier: readonly Variable[] | undefined,
  later: readonly Variable[] | undefined,
): readonly Variable[] | undefined {
  if (!earlier?.length || !later?.length) return later?.length ? later : earlier;
  const kept = earlier.filter(([name]) => !later.some((field) => field[0] === name));
  return kept.concat(later);
}

/**
 * Calls `fn`. Every record made by it, or by anything async that it starts, carries `fields`: those
 * of loggers, traces and exception blocks alike. With `HISTORY`, it has its own quiet events.
 *
 * @example
 * ```ts
 * import { getLogger, withContext } from "@x/debug";
 *
 * await withContext({ requestId: 7 }, async () => {
 *   await Promise.resolve();
 *   getLogger("app").warning("slow"); // slow | {"requestId":7}
 * });
 * ```
 */
export function withContext<Result>(fields: object, fn: () => Result): Result {
  const merged = mergeFields(ambient.get(), fieldsOf([fields])) ?? [];
  const leave = ambient.enter(merged);
  const history = innerHistory();
  const leaveHistory = history && histories.enter(history);
  try {
    // No `catch` unless it is needed: at a crash, Node quotes the line that threw last.
    if (!history) return ambient.carry(merged, fn)();
    try {
      const result = ambient.carry(merged, histories.carry(history, fn))();
      noteResult(result, history);
      return result;
    } catch (error) {
      noteThrown(error, history);
      throw error;
    }
  } finally {
    leaveHistory?.();
    leave();
  }
}

const CONSTANTS: Record<string, unknown> = {
  true: true,
  false: false,
  null: null,
  undefined: null,
};

function leftOut({ omitted }: ValueNode): string {
  return omitted ? `... ${omitted.count} more ${omitted.unit} (raise ${omitted.limit})` : "";
}

function leaf(node: ValueNode): unknown {
  const { type, text } = node;
  if (text === undefined) return `[${type}]`;
  if (type === "string" || node.redacted) return node.omitted ? text + leftOut(node) : text;
  if (type === "number") return Number.isFinite(+text) ? +text : text;
  return Object.hasOwn(CONSTANTS, text) ? CONSTANTS[text] : text;
}

function plain(node: ValueNode): unknown {
  const { children } = node;
  if (!children) return leaf(node);
  if (node.list) return [...children.map(plain), ...node.omitted ? [leftOut(node)] : []];
  const members = toContext(children);
  if (node.text !== undefined) members["[text]"] = node.text;
  if (node.omitted) members["..."] = leftOut(node).slice(4);
  return members;
}

/** Finished nodes as the fields of a record. */
export function toContext(nodes: readonly ValueNode[]): Context {
  const context: Context = {};
  for (const node of nodes) {
    const value = plain(node);
    if (node.name !== "__proto__") context[node.name] = value;
    else Object.defineProperty(context, node.name, { value, enumerable: true });
  }
  return context;
}

function isPlainValue(value: unknown, { redactor, maxString }: Limits): boolean {
  return typeof value === "string"
    ? value.length <= maxString && redactor.maskText(value) === value
    : typeof value === "boolean" || value === null || Number.isFinite(value);
}

/**
 * The fields as they are, if all are short primitives with nothing to mask. That is the usual case,
 * and it needs no snapshot.
 */
export function plainContext(fields: readonly Variable[], limits: Limits): Context | undefined {
  const { redactor } = limits;
  const context: Context = {};
  for (let at = 0; at < fields.length; at++) {
    const name = fields[at][0];
    const value = fields[at][1];
    if (!isPlainValue(value, limits) || name === "__proto__") return undefined;
    const isShown = redactor.isPlainName(name) ||
      (redactor.isValueName(name) && !namesSecretValue(fields, redactor));
    if (!isShown) return undefined;
    context[name] = value;
  }
  return context;
}

/** Like `plainContext`, straight from an object literal that has some fields. */
export function literalContext(value: unknown, limits: Limits): Context | undefined {
  if (
    !isRecord(value) || Object.getPrototypeOf(value) !== Object.prototype || Array.isArray(value)
  ) return undefined;
  let count = 0;
  for (const name in value) {
    const isPlain = Object.prototype.hasOwnProperty.call(value, name) && lacksGetter(value, name) &&
      isPlainValue((value as Context)[name], limits) && name !== "__proto__" &&
      limits.redactor.isPlainName(name);
    if (!isPlain) return undefined;
    count++;
  }
  return count > 0 && Object.getOwnPropertySymbols(value).length === 0 ? { ...value } : undefined;
}

/** Reads some fields. `snapshot` then knows their secrets, and masks them in the message too. */
export function takeContext(snapshot: Snapshot, fields: readonly Variable[]): Context {
  const nodes = snapshot.takeData(fields);
  snapshot.finish();
  return toContext(nodes);
}
