/**
 * A debug log, loggers and probes for Deno, Bun and Node, bounded and with secrets masked. With the
 * `register` preload, exception blocks show every frame's variables.
 *
 * @example
 * ```ts
 * import { catchAndLog, traced } from "@x/debug";
 *
 * @traced
 * class Bill {
 *   @catchAndLog({ default: 0n })
 *   share(total: bigint, people: bigint): bigint {
 *     return total / people;
 *   }
 * }
 * new Bill().share(5n, 0n); // 0n, and an exception block with `total` and `people`
 * ```
 *
 * @module
 */

// The debug log
export { Debug } from "./src/debug/debug.ts";
export type { ExceptionOptions } from "./src/blocks/request.ts";
export type { FrameInfo } from "./src/core/frame_info.ts";
export type { DebugConfig } from "./src/core/settings.ts";

// Decorators
export { catchAndLog, type CatchAndLogOptions } from "./src/decorators/catch_and_log.ts";
export type { Decorator } from "./src/decorators/decorator.ts";
export { logged, type LoggedControls } from "./src/decorators/logged.ts";
export { traced, type TracedOptions } from "./src/decorators/traced.ts";

// Loggers and handlers
export { withContext } from "./src/records/context.ts";
export type { Filter, RecordSink } from "./src/records/handler.ts";
export type { Level } from "./src/records/levels.ts";
export { type BasicConfig, basicConfig } from "./src/loggers/basic_config.ts";
export { ConsoleHandler, type ConsoleHandlerOptions } from "./src/loggers/console_handler.ts";
export { dictConfig } from "./src/loggers/dict_config/dict_config.ts";
export type {
  DictConfig,
  FormatterConfig,
  HandlerConfig,
  LoggerConfig,
} from "./src/loggers/dict_config/types.ts";
export {
  FileHandler,
  type FileHandlerOptions,
  RollingFileHandler,
  type RollingFileHandlerOptions,
  RotatingFileHandler,
  type RotatingFileHandlerOptions,
  TimedRotatingFileHandler,
  type TimedRotatingFileHandlerOptions,
} from "./src/loggers/file_handlers.ts";
export { type Format, Handler, type HandlerOptions } from "./src/loggers/handler.ts";
export { getLogger, type Logger, type Message } from "./src/loggers/logger.ts";
export { MemoryHandler, type MemoryHandlerOptions } from "./src/loggers/memory_handler.ts";

// Probes
export { debugProxy } from "./src/probes/debug_proxy.ts";
export { describe } from "./src/probes/describe.ts";
export type { DescribedMember, Description } from "./src/probes/describe/description.ts";
export { type BlockData, errorReport } from "./src/probes/error_report.ts";
export { dbg, type Ic, ic, type IcOptions } from "./src/probes/ic.ts";
export { invariant } from "./src/probes/invariant.ts";
export { reload } from "./src/probes/reload.ts";
export { repr } from "./src/probes/repr.ts";
export { extractStack, formatException, formatStack, printStack } from "./src/probes/stacks.ts";
export { timed, type Timer, timer } from "./src/probes/timer.ts";
export { watchMissing, type WatchMissingOptions } from "./src/probes/watch_missing.ts";

// Hexdump
export type { BinaryInput } from "./src/hexdump/bytes.ts";
export { hexdump } from "./src/hexdump/hexdump.ts";
export type { HexdumpOptions } from "./src/hexdump/options.ts";
export { hexdumpStream } from "./src/hexdump/stream.ts";

// Records, as handlers and the reader give them
export type {
  ErrorReport,
  ExceptionReport,
  FoldedFrames,
  HistoryEvent,
  NamedValue,
  Place,
  RelatedError,
  ReportFrame,
  Statement,
} from "./src/records/report.ts";
export type { Scope } from "./src/records/scopes.ts";
export type { StackFrame } from "./src/stacks/stack.ts";
export type { LogRecord } from "./src/records/record.ts";
export type { Omission, ValueNode } from "./src/values/value_node.ts";

// The host
export type { FileHandle, FileInfo, FileSystem } from "./src/runtime/file_system.ts";
export { MemoryFileSystem } from "./src/runtime/memory_file_system.ts";
export type { SystemInfo } from "./src/runtime/system_info.ts";
