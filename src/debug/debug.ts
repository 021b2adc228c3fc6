import { preloadHint } from "../blocks/preload_hint.ts";
import type { ExceptionOptions } from "../blocks/request.ts";
import { globalVariables, select, variablesOf } from "../blocks/scopes.ts";
import { callerVariables } from "../captures/captured_locals.ts";
import { type FrameInfo, frameInfo } from "../core/frame_info.ts";
import { logging, logMessage, logValue, logWarning } from "../core/messages.ts";
import type { DebugConfig } from "../core/settings.ts";
import {
  addHandler,
  config,
  configure,
  flush,
  removeHandler,
  resetState,
  setOne,
  useFileSystem,
} from "../core/state.ts";
import { startCrashReports, stopCrashReports } from "../failures/crash_reports.ts";
import type { BinaryInput } from "../hexdump/bytes.ts";
import type { HexdumpOptions } from "../hexdump/options.ts";
import type { RecordSink } from "../records/handler.ts";
import type { FileSystem } from "../runtime/file_system.ts";
import { type SystemInfo, systemInfo } from "../runtime/system_info.ts";
import { callSite } from "../stacks/call_site.ts";
import type { StackFrame } from "../stacks/stack.ts";
import { REPR } from "../values/repr_symbol.ts";
import { type EventName, logAnything, logThrown, unlessSecret, withName } from "./calls.ts";
import { dumpToFile, logHexdump } from "./dumps.ts";
import { logCollection, logInstance } from "./inspections.ts";
import { keywords } from "./keywords.ts";
import { logModules, logScope, type Names, namesOf, onlyNames } from "./scopes.ts";

/** The frames that `getFrameInfo` gave, and where each was running. */
const frames: WeakMap<object, StackFrame | undefined> = new WeakMap();

/**
 * The debug log. With no set-up it writes to stderr. No logging method throws, runs a getter or
 * changes a value. A method that configures throws at once on a bad value.
 *
 * @example
 * ```ts
 * import { Debug } from "@x/debug";
 *
 * Debug.debugLog("listening on 8080", "startup");
 * Debug.inspect(new Map([["tea", 2]]), "basket");
 * try {
 *   JSON.parse("{");
 * } catch (error) {
 *   Debug.debugException(error);
 * }
 * ```
 */
export class Debug {
  /** The key of a method by which a class describes itself in inspections. */
  static readonly repr: typeof REPR = REPR;

  /**
   * Changes the given settings and keeps the others. If one is refused, none changes.
   *
   * @example
   * ```ts
   * import { Debug } from "@x/debug";
   * Debug.setConfig({ MAX_RECURSION: 4, TIMESTAMP: "iso" });
   * ```
   */
  static setConfig(changes: Partial<DebugConfig>): true {
    configure(changes);
    return true;
  }

  /** A copy of the settings in force. */
  static getConfig(): DebugConfig {
    const { REDACT } = config;
    return { ...config, REDACT: typeof REDACT === "boolean" ? REDACT : [...REDACT] };
  }

  /** Closes the log, ends `logUncaught`, and returns to the starting settings and filesystem. */
  static reset(): void {
    stopCrashReports();
    resetState();
  }

  /** Sends logs and dumps through another filesystem, such as a `MemoryFileSystem`. */
  static setFileSystem(adapter: FileSystem): void {
    useFileSystem(adapter);
  }

  /** Sends this log's records to a handler too, until `removeHandler` or `reset`. */
  static addHandler(handler: RecordSink): void {
    addHandler(handler);
  }

  /** Stops sending records to a handler, without closing it. */
  static removeHandler(handler: RecordSink): void {
    removeHandler(handler);
  }

  /** Sets `DEBUG_FILE`. */
  static setDebugFile(path: string | URL | null): true {
    setOne("DEBUG_FILE", path);
    return true;
  }

  /** Sets `MAX_RECURSION`. */
  static setMaxRecursion(depth: number): true {
    setOne("MAX_RECURSION", depth);
    return true;
  }

  /** Sets `ROLLER`. */
  static setRollerLog(on: boolean = true): true {
    setOne("ROLLER", on);
    return true;
  }

  /** Sets `ROLLER_LINES`. */
  static setRollerLines(lines: number): true {
    setOne("ROLLER_LINES", lines);
    return true;
  }

  /** Sets `DUMP_BYTES`. */
  static setDumpBytes(on: boolean = true): true {
    setOne("DUMP_BYTES", on);
    return true;
  }

  /** Sets `DUMP_BYTES_LENGTH`. */
  static setDumpBytesLength(bytes: number): true {
    setOne("DUMP_BYTES_LENGTH", bytes);
    return true;
  }

  /** Python's spelling of `setConfig`. */
  static set_config: (changes: Partial<DebugConfig>) => true = this.setConfig;
  /** Python's spelling of `setDebugFile`. */
  static set_debug_file: (path: string | URL | null) => true = this.setDebugFile;
  /** Python's spelling of `setMaxRecursion`. */
  static set_max_recursion: (depth: number) => true = this.setMaxRecursion;
  /** Python's spelling of `setRollerLog`. */
  static set_roller_log: (on?: boolean) => true = this.setRollerLog;
  /** Python's spelling of `setRollerLines`. */
  static set_roller_lines: (lines: number) => true = this.setRollerLines;
  /** Python's spelling of `setDumpBytes`. */
  static set_dump_bytes: (on?: boolean) => true = this.setDumpBytes;
  /** Python's spelling of `setDumpBytesLength`. */
  static set_dump_bytes_length: (bytes: number) => true = this.setDumpBytesLength;

  /**
   * Logs a message under an event name. An error gives a block, and anything else but a string is
   * inspected. Further arguments become fields.
   */
  static debugLog(message: unknown, name?: EventName | object, ...more: unknown[]): void {
    if (!config.ENABLED) return;
    if (typeof message !== "string" || typeof (name ??= "") !== "string" || more.length > 0) {
      logAnything(Debug.debugLog, message, [name, ...more]);
    } else logMessage(name as string, unlessSecret(name as string, message));
  }

  /** Logs any value with its members, bounded and redacted. */
  static inspect(value: unknown, name?: EventName, ...more: unknown[]): void {
    withName(
      "inspect",
      [name, ...more],
      (event, fields) => logValue("inspect", event, value, fields),
    );
  }

  /** Inspects a plain object or a Map, and warns about anything else. */
  static debugDict(value: unknown, name?: EventName, ...more: unknown[]): void {
    withName(
      "debugDict",
      [name, ...more],
      (event, fields) => logCollection("debugDict", event, value, fields),
    );
  }

  /** Inspects an array or a Set, and warns about anything else. */
  static debugListorTuple(value: unknown, name?: EventName, ...more: unknown[]): void {
    withName(
      "debugListorTuple",
      [name, ...more],
      (event, fields) => logCollection("debugListorTuple", event, value, fields),
    );
  }

  /** Inspects an instance of a class, and warns about anything else. */
  static debugClass(instance: unknown, name?: EventName, ...more: unknown[]): void {
    withName(
      "debugClass",
      [name, ...more],
      (event, fields) => logInstance(instance, event, fields),
    );
  }

  /** Logs an exception block for anything that was thrown, and returns the error's ID. */
  static debugException(
    error: unknown,
    options?: ExceptionOptions | string,
    ...more: unknown[]
  ): number {
    return logThrown("debugException", callSite(Debug.debugException), [error, options, ...more]);
  }

  /** Like `debugException`, with the globals, the modules and facts about the machine. */
  static debugCritical(
    error: unknown,
    options?: ExceptionOptions | string,
    ...more: unknown[]
  ): number {
    return logThrown("debugCritical", callSite(Debug.debugCritical), [error, options, ...more]);
  }

  /**
   * Logs the variables in `locals`, or only those named in `vars`. Without `locals`, it logs the
   * caller's own, which takes the preload; the names may then come first.
   */
  static inspectLocals(locals?: object, vars?: Names): void {
    if (!config.ENABLED) return;
    // As in Python, where the names are the only argument.
    if (vars === undefined && onlyNames(locals)) [locals, vars] = [undefined, locals as Names];
    const isFrame = frames.has(locals!);
    const site = locals && !isFrame ? undefined : callSite(Debug.inspectLocals);
    logging("inspectLocals", () => {
      const frame = frames.get(locals!);
      if (isFrame && (frame?.file !== site?.file || frame?.function !== site?.function)) {
        return logWarning("inspectLocals", "Only the caller's own frame can be inspected.");
      }
      const names = namesOf("inspectLocals", vars);
      const variables = locals && !isFrame ? variablesOf(locals) : callerVariables(site);
      if (variables) return logScope("inspectLocals", "locals", select(variables, names));
      logWarning("inspectLocals", preloadHint() ?? "The caller's variables were not captured.");
    });
  }

  /**
   * Logs what the program added to the global object and, with the preload, the calling module's
   * top-level variables; or only the names in `vars`.
   */
  static inspectGlobals(vars?: Names | FrameInfo, afterFrame?: Names): void {
    if (!config.ENABLED) return;
    const site = callSite(Debug.inspectGlobals);
    logging("inspectGlobals", () => {
      const isFrame = frames.has(vars!);
      const { file } = frames.get(vars!) ?? site ?? {};
      const names = namesOf("inspectGlobals", isFrame ? afterFrame : vars);
      logScope("inspectGlobals", "globals", select(globalVariables(file), names));
    });
  }

  /** Logs the loaded modules, as far as the runtime tells. */
  static inspectModules(): void {
    logging("inspectModules", logModules);
  }

  /** The place from which this is called. */
  static getFrameInfo(): FrameInfo {
    const site = callSite(Debug.getFrameInfo);
    const frame = frameInfo(site);
    frames.set(frame, site);
    return frame;
  }

  /** Facts about the runtime and the machine. What is not permitted is `null`. */
  static getSystemInfo(): SystemInfo {
    return systemInfo();
  }

  /**
   * Logs a critical block for each uncaught error and unhandled rejection from now on. The exit
   * code and the runtime's own report stay as they were.
   */
  static logUncaught(): void {
    startCrashReports();
  }

  /** Logs and returns a hexdump. For bad input it logs a warning and returns `null`. */
  static hexdump(bytes: BinaryInput, options?: HexdumpOptions): string | null {
    return logHexdump(bytes, options);
  }

  /** Writes bytes to a file, or with `asString` their ASCII-only hexdump. */
  static bindump(
    bytes: BinaryInput,
    path: string | URL,
    asString: boolean | { asString?: boolean } = false,
  ): void {
    const options = keywords<{ asString?: boolean }>("bindump", asString, ["asString"]);
    dumpToFile(bytes, path, Boolean(options ? options.asString : asString));
  }

  /** Writes the records that `BUFFERED` and buffered file handlers are holding. */
  static flush(): void {
    flush();
  }
}
