import { logException } from "../blocks/log_exception.ts";
import { preloadHint } from "../blocks/preload_hint.ts";
import type { ExceptionOptions } from "../blocks/request.ts";
import { globalVariables, select, variablesOf } from "../blocks/scopes.ts";
import { callerVariables } from "../captures/captured_locals.ts";
import { type FrameInfo, frameInfo } from "../core/frame_info.ts";
import { eventName, logging, logMessage, logValue, logWarning } from "../core/messages.ts";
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
import { kindOf } from "../values/members.ts";
import { REPR } from "../values/repr_symbol.ts";
import { dumpToFile, logHexdump } from "./dumps.ts";
import { logCollection, logInstance } from "./inspections.ts";
import { logModules, logScope } from "./scopes.ts";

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
  static setConfig(changes: Partial<DebugConfig>): void {
    configure(changes);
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
  static setDebugFile(path: string | URL | null): void {
    setOne("DEBUG_FILE", path);
  }

  /** Sets `MAX_RECURSION`. */
  static setMaxRecursion(depth: number): void {
    setOne("MAX_RECURSION", depth);
  }

  /** Sets `ROLLER`. */
  static setRollerLog(on: boolean): void {
    setOne("ROLLER", on);
  }

  /** Sets `ROLLER_LINES`. */
  static setRollerLines(lines: number): void {
    setOne("ROLLER_LINES", lines);
  }

  /** Sets `DUMP_BYTES`. */
  static setDumpBytes(on: boolean): void {
    setOne("DUMP_BYTES", on);
  }

  /** Sets `DUMP_BYTES_LENGTH`. */
  static setDumpBytesLength(bytes: number): void {
    setOne("DUMP_BYTES_LENGTH", bytes);
  }

  /** Python's spelling of `setConfig`. */
  static set_config: (changes: Partial<DebugConfig>) => void = this.setConfig;
  /** Python's spelling of `setDebugFile`. */
  static set_debug_file: (path: string | URL | null) => void = this.setDebugFile;
  /** Python's spelling of `setMaxRecursion`. */
  static set_max_recursion: (depth: number) => void = this.setMaxRecursion;
  /** Python's spelling of `setRollerLog`. */
  static set_roller_log: (on: boolean) => void = this.setRollerLog;
  /** Python's spelling of `setRollerLines`. */
  static set_roller_lines: (lines: number) => void = this.setRollerLines;
  /** Python's spelling of `setDumpBytes`. */
  static set_dump_bytes: (on: boolean) => void = this.setDumpBytes;
  /** Python's spelling of `setDumpBytesLength`. */
  static set_dump_bytes_length: (bytes: number) => void = this.setDumpBytesLength;

  /** Logs a message under an event name. Anything but a string is inspected. */
  static debugLog(message: unknown, name?: string): void {
    if (typeof message === "string") logMessage(eventName(name), message);
    else logValue("debugLog", eventName(name), message);
  }

  /** Logs any value with its members, bounded and redacted. */
  static inspect(value: unknown, name?: string): void {
    logValue("inspect", eventName(name), value);
  }

  /** Inspects a plain object or a Map, and warns about anything else. */
  static debugDict(value: unknown, name?: string): void {
    logCollection("debugDict", eventName(name), value);
  }

  /** Inspects an array or a Set, and warns about anything else. */
  static debugListorTuple(value: unknown, name?: string): void {
    logCollection("debugListorTuple", eventName(name), value);
  }

  /** Inspects an instance of a class, and warns about anything else. */
  static debugClass(instance: unknown): void {
    logInstance(instance);
  }

  /** Logs an exception block for anything that was thrown, and returns the error's ID. */
  static debugException(error: unknown, options?: ExceptionOptions): number {
    const site = callSite(Debug.debugException);
    return logException(error, { caller: "debugException", critical: false, site, options });
  }

  /** Like `debugException`, with the globals, the modules and facts about the machine. */
  static debugCritical(error: unknown, options?: ExceptionOptions): number {
    const site = callSite(Debug.debugCritical);
    return logException(error, { caller: "debugCritical", critical: true, site, options });
  }

  /**
   * Logs the variables in `locals`, or only those named in `vars`. Without `locals`, it logs the
   * caller's own, which takes the preload; the names may then come first.
   */
  static inspectLocals(locals?: object, vars?: readonly string[]): void {
    if (!config.ENABLED) return;
    // As in Python, where the names are the only argument.
    if (kindOf(locals) === "list" && vars === undefined) {
      [locals, vars] = [undefined, locals as string[]];
    }
    const site = locals ? undefined : callSite(Debug.inspectLocals);
    logging("inspectLocals", () => {
      const variables = locals ? variablesOf(locals) : callerVariables(site);
      if (variables) return logScope("inspectLocals", "locals", select(variables, vars));
      logWarning("inspectLocals", preloadHint() ?? "The caller's variables were not captured.");
    });
  }

  /**
   * Logs what the program added to the global object and, with the preload, the calling module's
   * top-level variables; or only the names in `vars`.
   */
  static inspectGlobals(vars?: readonly string[]): void {
    if (!config.ENABLED) return;
    const site = callSite(Debug.inspectGlobals);
    logging("inspectGlobals", () => {
      logScope("inspectGlobals", "globals", select(globalVariables(site?.file), vars));
    });
  }

  /** Logs the loaded modules, as far as the runtime tells. */
  static inspectModules(): void {
    logging("inspectModules", logModules);
  }

  /** The place from which this is called. */
  static getFrameInfo(): FrameInfo {
    return frameInfo(callSite(Debug.getFrameInfo));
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
  static bindump(bytes: BinaryInput, path: string | URL, asString: boolean = false): void {
    dumpToFile(bytes, path, asString);
  }

  /** Writes the records that `BUFFERED` and buffered file handlers are holding. */
  static flush(): void {
    flush();
  }
}
