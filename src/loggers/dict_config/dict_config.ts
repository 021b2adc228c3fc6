import { configure } from "../../core/state.ts";
import { type Filter, type RecordSink, tellEach } from "../../records/handler.ts";
import { LEVELS } from "../../records/levels.ts";
import { reloadCount } from "../../runtime/hot_reload.ts";
import { processState } from "../../runtime/process_state.ts";
import { MemoryHandler } from "../memory_handler.ts";
import { type LoggerNode, nodeNamed } from "../tree.ts";
import { Field } from "./field.ts";
import { type LoggerPlan, makePlan } from "./plan.ts";
import type { DictConfig } from "./types.ts";

const configured = processState("dictConfig", () => ({
  /** The last full configuration's handlers, which an incremental one refers to. */
  handlers: new Map() as ReadonlyMap<string, RecordSink>,
  /** The filters that came from a configuration, so that a reload does not pile them up. */
  filters: new WeakMap<LoggerNode, readonly Filter[]>(),
}));

function handlersInUse(root: LoggerNode): Set<RecordSink> {
  const handlers = new Set([...root.walk()].flatMap((node) => node.handlers));
  // A target comes after its handler, which may still flush to it when it is closed.
  for (const handler of handlers) {
    if (!(handler instanceof MemoryHandler) || !handler.target) continue;
    handlers.delete(handler.target);
    handlers.add(handler.target);
  }
  return handlers;
}

function replaceFilters(node: LoggerNode, filters: readonly Filter[]): void {
  const own = node.filters.filter((filter) => !configured.filters.get(node)?.includes(filter));
  const added = [...new Set(filters)].filter((filter) => !own.includes(filter));
  configured.filters.set(node, added);
  node.filters = [...own, ...added];
}

function changeLogger({ name, level, propagate, handlers, filters }: LoggerPlan): LoggerNode {
  const node = nodeNamed(name);
  node.level = level ?? node.level;
  node.propagate = propagate ?? node.propagate;
  node.disabled = false;
  if (handlers) node.handlers = [...new Set(handlers)];
  if (filters) replaceFilters(node, filters);
  return node;
}

/** As in Python, a logger below a named one is reset to follow it, and any other may be disabled. */
function settleUnnamed(
  parent: LoggerNode,
  named: ReadonlySet<LoggerNode>,
  disable: boolean,
  belowNamed: boolean,
): void {
  for (const node of parent.children.values()) {
    if (node.requestedAt === reloadCount() && !named.has(node)) {
      if (belowNamed) Object.assign(node, { level: LEVELS.NOTSET, handlers: [], propagate: true });
      else node.disabled = disable;
    }
    settleUnnamed(node, named, disable, belowNamed || named.has(node));
  }
}

/**
 * Configures loggers, handlers and `Debug` from one object, as Python's `dictConfig` does. A mistake
 * throws a `TypeError` that names its key, and nothing changes. Loggers that exist already and are
 * not named are disabled, unless `disable_existing_loggers` is false.
 *
 * @example
 * ```ts
 * import { dictConfig, getLogger } from "@x/debug";
 *
 * dictConfig({
 *   version: 1,
 *   disable_existing_loggers: false,
 *   handlers: { out: { class: "console", stream: "stdout", format: "json" } },
 *   root: { level: "info", handlers: ["out"] },
 * });
 * getLogger("app").info("started");
 * ```
 */
export function dictConfig(config: DictConfig): void {
  const plan = makePlan(new Field(config), configured.handlers);
  if (Object.keys(plan.debug).length > 0) configure(plan.debug);
  const root = nodeNamed("");
  const before = handlersInUse(root);
  for (const [handler, level] of plan.handlerLevels) handler.setLevel(level);
  const named = new Set(plan.loggers.map(changeLogger));
  if (plan.replacement) {
    configured.handlers = plan.replacement.handlers;
    settleUnnamed(root, named, plan.replacement.disableExisting, false);
  }
  root.refresh();
  const after = handlersInUse(root);
  tellEach([...before].filter((handler) => !after.has(handler)), "close");
}
