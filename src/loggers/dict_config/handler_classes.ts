/** The handler classes that a configuration can name. */
import { SETTINGS } from "../../core/settings.ts";
import type { RecordSink } from "../../records/handler.ts";
import { integer, PATH, type Rule } from "../../records/options.ts";
import { ConsoleHandler } from "../console_handler.ts";
import {
  FileHandler,
  type FileHandlerOptions,
  RollingFileHandler,
  RotatingFileHandler,
  TIMED_RULES,
  TimedRotatingFileHandler,
} from "../file_handlers.ts";
import { Handler, type HandlerOptions } from "../handler.ts";
import { CAPACITY, MemoryHandler } from "../memory_handler.ts";
import type { Field } from "./field.ts";

/** How to make one class of handler. */
export interface HandlerClass {
  /** The keys of its own, in the order of Python's positional arguments. */
  parameters: readonly string[];
  /** Whether it keeps Python's defaults rather than this library's. */
  python: boolean;
  make(entry: Field, common: HandlerOptions, find: FindHandler): Handler;
}

/** Gives the handler that a field names. */
export type FindHandler = (name: Field) => RecordSink;

class NullHandler extends Handler {
  emit(): void {}
}

function makeConsole(entry: Field, common: HandlerOptions): Handler {
  const field = entry.get("stream");
  const name = /^(?:ext:\/\/)?(?:sys\.)?(?:__)?(stdout|stderr)(?:__)?$/
    .exec(field.word()?.toLowerCase() ?? "stderr")?.[1] ??
    field.expected("ext://sys.stdout or ext://sys.stderr");
  return new ConsoleHandler({ ...common, stream: name as "stdout" | "stderr" });
}

function readPath(entry: Field): string | URL {
  const field = entry.get("filename");
  const path = field.value instanceof URL ? field.value : field.word();
  return PATH.accepts(path) ? path! : field.expected(PATH.expected);
}

function fileOptions(entry: Field, common: HandlerOptions): FileHandlerOptions {
  const [mode, encoding] = [entry.get("mode"), entry.get("encoding")];
  if (!/^(?:utf[-_]?8|locale)$/i.test(encoding.word() ?? "utf-8")) {
    encoding.expected("utf-8, the only encoding that logs are written in");
  }
  entry.get("delay").boolean();
  const letter = /^([aw])[t+]{0,2}$/.exec(mode.word()?.toLowerCase() ?? "a")?.[1] ??
    mode.expected('"a" or "w"');
  return { ...common, mode: letter as "a" | "w", buffered: entry.get("buffered").boolean() };
}

function makeFile(entry: Field, common: HandlerOptions): Handler {
  return new FileHandler(readPath(entry), fileOptions(entry, common));
}

function makeRolling(entry: Field, common: HandlerOptions): Handler {
  const maxLines = entry.get("maxLines").number(SETTINGS.ROLLER_LINES);
  return new RollingFileHandler(readPath(entry), { ...fileOptions(entry, common), maxLines });
}

function rotatingMaker(fallback?: number): HandlerClass["make"] {
  return (entry, common) =>
    new RotatingFileHandler(readPath(entry), {
      ...fileOptions(entry, common),
      maxBytes: entry.get("maxBytes").number(integer(0, Number.MAX_SAFE_INTEGER)) ?? fallback,
      backupCount: entry.get("backupCount").number(integer(0, 10_000)) ?? fallback,
    });
}

function readWord(field: Field, rule: Rule): string | undefined {
  const word = field.word();
  return word === undefined || rule.accepts(word) ? word : field.expected(rule.expected);
}

function makeTimed(entry: Field, common: HandlerOptions): Handler {
  const { mode: _, ...options } = fileOptions(entry, common);
  return new TimedRotatingFileHandler(readPath(entry), {
    ...options,
    when: readWord(entry.get("when"), TIMED_RULES.when),
    interval: entry.get("interval").number(TIMED_RULES.interval),
    backupCount: entry.get("backupCount").number(TIMED_RULES.backupCount),
    utc: entry.get("utc").boolean(),
    atTime: readWord(entry.get("atTime"), TIMED_RULES.atTime),
  });
}

function makeMemory(entry: Field, common: HandlerOptions, find: FindHandler): Handler {
  const [capacity, target] = [entry.get("capacity"), entry.get("target")];
  return new MemoryHandler(capacity.number(CAPACITY) ?? capacity.expected(CAPACITY.expected), {
    ...common,
    target: target.missing ? undefined : find(target),
    flushLevel: entry.get("flushLevel").level(),
    flushOnClose: entry.get("flushOnClose").boolean(),
  });
}

const TAIL = ["encoding", "delay", "errors", "buffered"];
const FILE = ["filename", "mode", ...TAIL];
const ROLLING = ["filename", "mode", "maxLines", ...TAIL];
const ROTATING = ["filename", "mode", "maxBytes", "backupCount", ...TAIL];
const TIMED = "filename when interval backupCount encoding delay utc atTime errors buffered".split(
  " ",
);
const MEMORY = ["capacity", "flushLevel", "target", "flushOnClose"];

const CLASSES: Record<string, HandlerClass> = {
  console: { python: false, parameters: ["stream"], make: makeConsole },
  file: { python: false, parameters: FILE, make: makeFile },
  rolling: { python: false, parameters: ROLLING, make: makeRolling },
  rotating: { python: false, parameters: ROTATING, make: rotatingMaker() },
  timed: { python: false, parameters: TIMED, make: makeTimed },
  memory: { python: false, parameters: MEMORY, make: makeMemory },
  StreamHandler: { python: true, parameters: ["stream"], make: makeConsole },
  FileHandler: { python: true, parameters: FILE, make: makeFile },
  WatchedFileHandler: { python: true, parameters: FILE, make: makeFile },
  RotatingFileHandler: { python: true, parameters: ROTATING, make: rotatingMaker(0) },
  TimedRotatingFileHandler: { python: true, parameters: TIMED, make: makeTimed },
  MemoryHandler: { python: true, parameters: MEMORY, make: makeMemory },
  NullHandler: { python: true, parameters: [], make: (_, common) => new NullHandler(common) },
};

/** The class that a `class` key names, with or without Python's module path. */
export function handlerClass(field: Field): HandlerClass {
  const name = field.word()?.toLowerCase().replace(/^(?:logging\.)?(?:handlers\.)?/, "");
  const names = Object.keys(CLASSES);
  const found = names.find((known) => known.toLowerCase() === name);
  return found ? CLASSES[found] : field.expected(`one of ${names.join(", ")}`);
}
