import { withAdded } from "../core/additions.ts";
import { mergeFields } from "../records/context.ts";
import { fieldsOf } from "../records/fields.ts";
import { checkFilter, checkHandler, type Filter, type RecordSink } from "../records/handler.ts";
import { type Level, levelNumber, toLevel } from "../records/levels.ts";
import { BOOLEAN, checkValue, given, STRING } from "../records/options.ts";
import { toPath } from "../runtime/paths.ts";
import { processState } from "../runtime/process_state.ts";
import { packagePath } from "../stacks/project_path.ts";
import { REPR } from "../values/repr_symbol.ts";
import { atAnyLevel, forErrors, levelMethods } from "./methods.ts";
import { type LoggerNode, nodeNamed } from "./tree.ts";
import type { Source } from "./write.ts";

/** A message, or a function that makes one only if the record is wanted. */
export type Message = string | Error | (() => unknown);

/**
 * A named source of records. Its logging methods never throw. They work detached, as in
 * `.catch(log.error)`, and log every argument. An `Error` among them gives a full exception block.
 */
export interface Logger {
  /** The dotted name; `"root"` for the root. */
  readonly name: string;
  /** The logger above it in the tree. */
  readonly parent: Logger | undefined;
  /** Its own level; 0 if it takes its parent's. */
  readonly level: number;
  /** Its own handlers. */
  readonly handlers: readonly RecordSink[];
  /** Whether its records also go to the handlers above it. Default true. */
  propagate: boolean;
  /** Whether it drops every record, as after `disable_existing_loggers`. */
  disabled: boolean;
  /** Logs at level 10. */
  debug(message: Message | object, ...fields: unknown[]): void;
  /** Logs at level 20. */
  info(message: Message | object, ...fields: unknown[]): void;
  /** Logs at level 30. */
  warning(message: Message | object, ...fields: unknown[]): void;
  /** The same as `warning`. */
  warn(message: Message | object, ...fields: unknown[]): void;
  /** Logs at level 40. */
  error(message: Message | object, ...fields: unknown[]): void;
  /** Logs at level 50. */
  critical(message: Message | object, ...fields: unknown[]): void;
  /** Logs at any level. */
  log(level: Level, message: Message | object, ...fields: unknown[]): void;
  /** Logs an exception block at level 40, and returns the error's ID; 0 if that level is off. */
  exception(error: unknown, message?: Message | object, ...fields: unknown[]): number;
  /** Sets its own level, which also reaches the loggers below it that have none. */
  setLevel(level: Level): void;
  /** Its own level, or the nearest one above it. */
  getEffectiveLevel(): number;
  /** Whether a level is at or above its effective level. */
  isEnabledFor(level: Level): boolean;
  /** Adds a handler, which also gets the records of the loggers below it. */
  addHandler(handler: RecordSink): void;
  /** Removes a handler, without closing it. */
  removeHandler(handler: RecordSink): void;
  /** Adds a filter for the records logged on this very logger. */
  addFilter(filter: Filter): void;
  /** Removes a filter. */
  removeFilter(filter: Filter): void;
  /** The logger below it with this name. */
  getChild(name: string): Logger;
  /** A view of this logger that adds `fields` to each record, and shares all its settings. */
  bind(fields: object): Logger;
}

class TreeLogger implements Logger {
  declare debug: Logger["debug"];
  declare info: Logger["info"];
  declare warning: Logger["warning"];
  declare warn: Logger["warn"];
  declare error: Logger["error"];
  declare critical: Logger["critical"];
  declare log: Logger["log"];
  declare exception: Logger["exception"];
  readonly #node: LoggerNode;
  readonly #source: Source;

  constructor(source: Source) {
    this.#node = source.node;
    this.#source = source;
    const methods = levelMethods(source);
    this.debug = methods.debug;
    this.info = methods.info;
    this.warning = methods.warning;
    this.warn = methods.warn;
    this.error = methods.error;
    this.critical = methods.critical;
    this.log = atAnyLevel(source);
    this.exception = forErrors(source);
  }

  /** Spares a block the list of its methods. */
  [REPR](): string {
    return `<Logger ${this.name}>`;
  }

  get name(): string {
    return this.#node.name;
  }

  get parent(): Logger | undefined {
    return this.#node.parent && loggerOf(this.#node.parent);
  }

  get level(): number {
    return this.#node.level;
  }

  get handlers(): readonly RecordSink[] {
    return [...this.#node.handlers];
  }

  get propagate(): boolean {
    return this.#node.propagate;
  }

  set propagate(propagate: boolean) {
    checkValue("propagate", propagate, BOOLEAN);
    this.#change({ propagate });
  }

  get disabled(): boolean {
    return this.#node.disabled;
  }

  set disabled(disabled: boolean) {
    checkValue("disabled", disabled, BOOLEAN);
    this.#change({ disabled });
  }

  setLevel(level: Level): void {
    this.#change({ level: toLevel(level) });
  }

  getEffectiveLevel(): number {
    return this.#node.effectiveLevel;
  }

  isEnabledFor(level: Level): boolean {
    return !this.#node.disabled && (levelNumber(level) ?? -1) >= this.#node.effectiveLevel;
  }

  addHandler(handler: RecordSink): void {
    checkHandler(handler);
    this.#change({ handlers: withAdded(`handlers ${this.name}`, this.#node.handlers, [handler]) });
  }

  removeHandler(handler: RecordSink): void {
    this.#change({ handlers: this.#node.handlers.filter((other) => other !== handler) });
  }

  addFilter(filter: Filter): void {
    checkFilter(filter);
    this.#node.filters = withAdded(`filters ${this.name}`, this.#node.filters, [filter]);
  }

  removeFilter(filter: Filter): void {
    this.#node.filters = this.#node.filters.filter((other) => other !== filter);
  }

  getChild(name: string): Logger {
    checkValue("a child logger's name", name, STRING);
    return getLogger(this.#node.parent ? `${this.name}.${name}` : name);
  }

  bind(fields: object): Logger {
    const bound = mergeFields(this.#source.bound, fieldsOf([fields]));
    return new TreeLogger({ node: this.#node, bound });
  }

  #change(changes: Partial<LoggerNode>): void {
    Object.assign(this.#node, changes).refresh();
  }
}

const loggers = processState("loggers", () => new WeakMap<LoggerNode, Logger>());

function loggerOf(node: LoggerNode): Logger {
  if (!loggers.has(node)) loggers.set(node, new TreeLogger({ node, bound: undefined }));
  return loggers.get(node)!;
}

/** The dotted name of a module: `src/app/db.ts` is `app.db`. */
function moduleName(url: string): string {
  const path = packagePath(toPath(url)).replace(
    /^\w+:\/\/[^/]*\/|^(?:\.\.\/)*(?:src\/|dist\/)?/,
    "",
  );
  return path.replace(/\.\w+(?:\?.*)?$/, "").replaceAll("/", ".");
}

/**
 * The logger of a dotted name, or of a module given `import.meta`; without a name, the root. The same
 * name always gives the same logger.
 *
 * @example
 * ```ts
 * import { getLogger } from "@x/debug";
 *
 * const log = getLogger("app.db");
 * log.warning("slow query", { table: "orders", ms: 412 });
 * ```
 */
export function getLogger(name: string | { url: string } = ""): Logger {
  if (typeof name !== "string" && typeof name?.url !== "string") {
    throw new TypeError(`Cannot get a logger: expected a name or import.meta, got ${given(name)}`);
  }
  return loggerOf(nodeNamed(typeof name === "string" ? name : moduleName(name.url)));
}
