/** The settings in force, and the pipeline that they shape. */
import { ambientFields, takeContext } from "../records/context.ts";
import { flushSinks } from "../records/file_sink.ts";
import { checkHandler, deliver, type RecordSink, tellEach } from "../records/handler.ts";
import { resizeHistories } from "../records/history_store.ts";
import { checkOptions, checkValue } from "../records/options.ts";
import type { LogRecord } from "../records/record.ts";
import { defaultFileSystem } from "../runtime/default_file_system.ts";
import { assertFileSystem, type FileSystem } from "../runtime/file_system.ts";
import { absolutePath } from "../runtime/paths.ts";
import { processState } from "../runtime/process_state.ts";
import { Redactor } from "../values/redaction.ts";
import { type Limits, Snapshot } from "../values/snapshot.ts";
import { withAdded } from "./additions.ts";
import { backlog } from "./backlog.ts";
import { DebugOutput } from "./output.ts";
import { type DebugConfig, SETTINGS, startingConfig } from "./settings.ts";

interface State {
  readonly config: DebugConfig;
  /** Goes up whenever what was derived from the settings is out of date. */
  revision: number;
  path: string | undefined;
  fileSystem: FileSystem | undefined;
  handlers: readonly RecordSink[];
  output: Pick<DebugOutput, "write" | "close"> | undefined;
  onConfigured: ((configured: boolean) => void) | undefined;
}

const starting = startingConfig();
const state = processState("settings", (): State => ({
  config: starting,
  revision: 0,
  path: logPath(starting),
  fileSystem: undefined,
  handlers: [],
  output: undefined,
  onConfigured: undefined,
}));
// The copy that came first may be an older one, with fewer settings.
const current: DebugConfig = Object.assign(state.config, { ...starting, ...state.config });
resizeHistories(current.HISTORY);

/** The settings in force. The object stays the same, so that reading `ENABLED` is one load. */
export const config: Readonly<DebugConfig> = current;

// Each copy has its own, since a redactor works closely with the snapshots of its version.
let cachedLimits: Limits | undefined;
let cachedRevision = 0;

function logPath({ DEBUG_FILE }: DebugConfig): string | undefined {
  return DEBUG_FILE === null ? undefined : absolutePath(DEBUG_FILE);
}

function dropDerived(): void {
  backlog.release?.();
  backlog.forget?.();
  state.output?.close();
  state.output = undefined;
  state.revision++;
}

/** Changes some settings: all of them, or none if one is refused. */
export function configure(changes: Partial<DebugConfig>): void {
  checkOptions("Debug", changes, SETTINGS);
  dropDerived();
  for (const [key, value] of Object.entries(changes)) {
    if (value !== undefined) Reflect.set(current, key, Array.isArray(value) ? [...value] : value);
  }
  if (changes.DEBUG_FILE !== undefined) state.path = logPath(current);
  resizeHistories(current.HISTORY);
  state.onConfigured?.(true);
}

/** Has `listener` called with true when the program changes a setting, and with false on a reset. */
export function watchConfiguration(listener: (configured: boolean) => void): void {
  state.onConfigured = listener;
}

/** Changes one setting. Unlike `configure`, which skips an undefined value, it refuses one. */
export function setOne<Key extends keyof DebugConfig>(key: Key, value: DebugConfig[Key]): void {
  checkValue(key, value, SETTINGS[key]);
  configure({ [key]: value });
}

/** Returns to the starting settings and the runtime's filesystem. */
export function resetState(): void {
  configure(startingConfig());
  state.fileSystem = undefined;
  state.handlers = [];
  state.onConfigured?.(false);
}

/** Sends all later file access through an adapter. */
export function useFileSystem(adapter: FileSystem): void {
  assertFileSystem(adapter);
  dropDerived();
  state.fileSystem = adapter;
  state.onConfigured?.(true);
}

/** The filesystem that logs and dumps go to. */
export function fileSystem(): FileSystem {
  return state.fileSystem ??= defaultFileSystem();
}

/** The absolute path of the `Debug` log, if it has a file. */
export function debugFile(): string | undefined {
  return state.path;
}

/** The bounds and redaction in force. */
export function limits(): Limits {
  if (cachedLimits && cachedRevision === state.revision) return cachedLimits;
  cachedRevision = state.revision;
  return cachedLimits = {
    maxDepth: current.MAX_RECURSION,
    maxItems: current.MAX_ITEMS,
    maxString: current.MAX_STRING,
    maxValues: current.MAX_VALUES,
    dumpBytes: current.DUMP_BYTES,
    dumpBytesLength: current.DUMP_BYTES_LENGTH,
    privateFields: current.PRIVATE_FIELDS,
    redactor: new Redactor(current.REDACT),
  };
}

/** A snapshot for one record, made on behalf of the function named `caller`. */
export function newSnapshot(caller: string): Snapshot {
  return new Snapshot(limits(), caller);
}

/** A text, cut and masked, for a record that has no values. */
export function maskedText(text: string): string {
  const { maxString, redactor } = limits();
  return text.length <= maxString ? redactor.maskText(text) : newSnapshot("").text(text);
}

/** Writes a record to the `Debug` log. */
export function emit(record: LogRecord): void {
  backlog.release?.();
  emitAhead(record);
}

/** Like `emit`, for a record that need not wait for a held block. */
export function emitAhead(record: LogRecord): void {
  const fields = ambientFields();
  if (fields?.length && !record.context && !record.error) {
    const snapshot = newSnapshot("withContext");
    record.context = takeContext(snapshot, fields);
    // The message may repeat a secret field. A longer one has been cut, and must not be cut again.
    if (record.message.length <= current.MAX_STRING) record.message = snapshot.text(record.message);
  }
  (state.output ??= new DebugOutput(current, fileSystem(), state.path)).write(record);
  if (state.handlers.length > 0) deliver(state.handlers, record);
}

/** Writes what `BUFFERED` and buffered handlers are holding. */
export function flush(): void {
  backlog.release?.();
  backlog.settle?.();
  flushSinks();
  tellEach(state.handlers, "flush");
}

/** Sends the `Debug` log's records to a handler too. */
export function addHandler(handler: RecordSink): void {
  checkHandler(handler);
  state.handlers = withAdded("Debug", state.handlers, [handler]);
}

/** Undoes `addHandler`. */
export function removeHandler(handler: RecordSink): void {
  state.handlers = state.handlers.filter((other) => other !== handler);
}
