/** The tree of loggers' settings. Each change is pushed down, so that a call only compares numbers. */
import { notifyOnce } from "../records/failures.ts";
import type { Filter, RecordSink } from "../records/handler.ts";
import { LEVELS, toLevel } from "../records/levels.ts";
import { reloadCount } from "../runtime/hot_reload.ts";
import { readEnv } from "../runtime/platform.ts";
import { processState } from "../runtime/process_state.ts";

const ROOT_NAME = "root";
/** Above every level, and still a small integer to the engine. */
const SILENT = 0x3fffffff;

let fromEnvironment: Map<string, number> | undefined;

/** The levels in `XDBG_LEVEL`, as in `warning,app.db=debug`. */
function environmentLevels(): Map<string, number> {
  if (fromEnvironment) return fromEnvironment;
  fromEnvironment = new Map();
  for (const entry of readEnv("XDBG_LEVEL")?.split(",") ?? []) {
    const at = entry.lastIndexOf("=");
    const [name, level] = [entry.slice(0, Math.max(at, 0)).trim(), entry.slice(at + 1)];
    try {
      if (entry.trim() !== "") fromEnvironment.set(name || ROOT_NAME, toLevel(level));
    } catch (failure) {
      notifyOnce(`ignoring "${entry}" in XDBG_LEVEL`, failure);
    }
  }
  return fromEnvironment;
}

/** The settings of one name. Call `refresh` after changing any. */
export class LoggerNode {
  readonly name: string;
  readonly parent: LoggerNode | undefined;
  readonly children: Map<string, LoggerNode> = new Map();
  /** The `reloadCount` when the program last asked for it, rather than for a name below it. */
  requestedAt = -1;
  level: number;
  propagate = true;
  disabled = false;
  handlers: readonly RecordSink[] = [];
  filters: readonly Filter[] = [];

  /** Its own level, or the nearest one above it. */
  effectiveLevel = 0;
  /** The lowest level at which a call does anything. */
  threshold = 0;
  /** The handlers that its records reach. With none, they go to the `Debug` log. */
  route: readonly RecordSink[] = [];
  /** Not `#private`: a parent may be of another copy's class. */
  setByEnvironment = false;

  constructor(name: string, parent?: LoggerNode) {
    this.name = name;
    this.parent = parent;
    this.level = parent ? LEVELS.NOTSET : LEVELS.WARNING;
    this.refresh();
  }

  /** Works out what follows from the settings, here and below. */
  refresh(): void {
    const { parent } = this;
    const forced = environmentLevels().get(this.name);
    const own = forced ?? this.level;
    const inherits = own === LEVELS.NOTSET && parent !== undefined;
    this.effectiveLevel = inherits ? parent.effectiveLevel : own;
    this.setByEnvironment = inherits ? parent.setByEnvironment : forced !== undefined;
    this.route = this.propagate && parent ? [...this.handlers, ...parent.route] : this.handlers;
    // Whoever sets XDBG_LEVEL wants to see the records, handler or not.
    const floor = this.route.length > 0 || this.setByEnvironment ? 0 : LEVELS.WARNING;
    this.threshold = this.disabled ? SILENT : Math.max(this.effectiveLevel, floor);
    for (const child of this.children.values()) child.refresh();
  }

  /** This node and all below it. */
  *walk(): Generator<LoggerNode> {
    yield this;
    for (const child of this.children.values()) yield* child.walk();
  }
}

/** The node of a dotted name, made if need be. `""` and `"root"` name the root. */
export function nodeNamed(name: string): LoggerNode {
  let node = processState("rootLogger", () => new LoggerNode(ROOT_NAME));
  const parts = name === "" || name === ROOT_NAME ? [] : name.split(".");
  parts.forEach((_, index) => {
    const [{ children }, path] = [node, parts.slice(0, index + 1).join(".")];
    if (path === ROOT_NAME) return;
    if (!children.has(path)) children.set(path, new LoggerNode(path, node));
    node = children.get(path)!;
  });
  node.requestedAt = reloadCount();
  return node;
}
