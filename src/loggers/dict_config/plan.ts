/** Checks a whole configuration and makes its handlers, without changing anything. */
import type { DebugConfig } from "../../core/settings.ts";
import { type Filter, isHandler, type RecordSink } from "../../records/handler.ts";
import { extendsHandler, type Handler } from "../handler.ts";
import { readDebugSection } from "./debug_section.ts";
import { type Field, misspelling } from "./field.ts";
import { chooseFilters, readFilter } from "./filters.ts";
import { BUILT_IN_LOOKS, readFormatter } from "./formatters.ts";
import { readHandlers } from "./handlers.ts";

/** The changes to one logger. What is `undefined` stays as it is. */
export interface LoggerPlan {
  name: string;
  level?: number;
  propagate?: boolean;
  handlers?: RecordSink[];
  filters?: Filter[];
}

/** Changes that can no longer fail. */
export interface Plan {
  debug: Partial<DebugConfig>;
  loggers: LoggerPlan[];
  handlerLevels: [Handler, number][];
  /** Present unless the configuration is incremental. */
  replacement?: { handlers: ReadonlyMap<string, RecordSink>; disableExisting: boolean };
}

const SECTIONS = ["formatters", "filters", "handlers", "loggers", "root"];
const KEYS = ["version", "incremental", "disable_existing_loggers", "debug", ...SECTIONS];
// `qualname` is left over in many files that were converted from INI, and Python ignores it.
const LOGGER_KEYS = ["level", "propagate", "handlers", "filters", "qualname"];
const MAX_NAME = 1000;

function readAll<Value>(section: Field, read: (entry: Field) => Value): Map<string, Value> {
  return new Map(section.entries().map(([name, entry]) => [name.trim(), read(entry)]));
}

function loggerEntries(config: Field): [string, Field][] {
  const root = config.get("root");
  const entries = config.get("loggers").entries();
  return root.entries().length > 0 ? [...entries, ["", root]] : entries;
}

function readLogger([name, entry]: [string, Field]): LoggerPlan {
  if (name.length > MAX_NAME) entry.fail(`expected a name of at most ${MAX_NAME} characters`);
  entry.allow(LOGGER_KEYS);
  const [level, propagate] = [entry.get("level").level(), entry.get("propagate").boolean()];
  return { name: name.trim(), level, propagate };
}

function planIncrement(config: Field, known: ReadonlyMap<string, RecordSink>): Omit<Plan, "debug"> {
  const handlerLevels: Plan["handlerLevels"] = [];
  for (const [name, entry] of config.get("handlers").entries()) {
    const handler = known.get(name) ?? entry.fail("no earlier configuration has this handler");
    const level = entry.get("level").level();
    if (level === undefined) continue;
    if (extendsHandler(handler)) handlerLevels.push([handler, level]);
    else entry.fail("only a handler that extends Handler can be given a level");
  }
  return { loggers: loggerEntries(config).map(readLogger), handlerLevels };
}

function planReplacement(config: Field): Omit<Plan, "debug"> {
  const disableExisting = config.get("disable_existing_loggers").boolean() ?? true;
  const looks = new Map([...BUILT_IN_LOOKS, ...readAll(config.get("formatters"), readFormatter)]);
  const filters = readAll(config.get("filters"), readFilter);
  const handlers = readHandlers(config.get("handlers"), looks, filters);
  const loggers = loggerEntries(config).map(([name, entry]) => ({
    ...readLogger([name, entry]),
    handlers: entry.get("handlers").items()
      .map((item) => isHandler(item.value) ? item.value : item.lookUp("handlers", handlers)),
    filters: chooseFilters(entry.get("filters"), filters),
  }));
  return { loggers, handlerLevels: [], replacement: { handlers, disableExisting } };
}

/** Throws a `ConfigError` at the first mistake. `known` has the last configuration's handlers. */
export function makePlan(config: Field, known: ReadonlyMap<string, RecordSink>): Plan {
  const entries = config.entries();
  for (const [key, field] of entries) {
    // Python ignores other keys, and files use them to hold anchors or the application's settings.
    const meant = misspelling(key, KEYS);
    if (meant) field.fail(`no such key. Did you mean ${meant}?`);
  }
  const debug = readDebugSection(config.get("debug"));
  if (entries.length === 1 && entries[0][0] === "debug") {
    return { debug, loggers: [], handlerLevels: [] };
  }
  const version = config.get("version");
  if (version.number({ expected: "1", accepts: (value) => value === 1 }) === undefined) {
    version.expected("1");
  }
  const incremental = config.get("incremental").boolean();
  return { debug, ...incremental ? planIncrement(config, known) : planReplacement(config) };
}
