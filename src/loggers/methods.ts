/** A logger's logging methods. Each logger has its own, so that they work without `this`. */
import { config } from "../core/state.ts";
import { notifyOnce } from "../records/failures.ts";
import { levelNumber, LEVELS } from "../records/levels.ts";
import { given } from "../records/options.ts";
import { isObject } from "../values/properties.ts";
import { remember } from "./remember.ts";
import { type Source, write } from "./write.ts";

type Method = (message: unknown, fields?: unknown, ...more: unknown[]) => void;
type LevelName = "debug" | "info" | "warning" | "warn" | "error" | "critical";

/**
 * One function literal each, with a property read that never runs while its level is off: V8 then
 * treats that branch as dead, and does not build the arguments.
 */
export function levelMethods(source: Source): Record<LevelName, Method> {
  const { node } = source;
  const settings = config;
  function debug(message: unknown, fields?: unknown, ...more: unknown[]): void {
    if (node.threshold <= 10) write(source, methods.debug, 10, message, fields, more);
    else if (settings.HISTORY > 0) remember(methods.source, 10, message, fields, more);
  }
  function info(message: unknown, fields?: unknown, ...more: unknown[]): void {
    if (node.threshold <= 20) write(source, methods.info, 20, message, fields, more);
    else if (settings.HISTORY > 0) remember(methods.source, 20, message, fields, more);
  }
  function warning(message: unknown, fields?: unknown, ...more: unknown[]): void {
    if (node.threshold <= 30) write(source, methods.warning, 30, message, fields, more);
    else if (settings.HISTORY > 0) remember(methods.source, 30, message, fields, more);
  }
  function warn(message: unknown, fields?: unknown, ...more: unknown[]): void {
    if (node.threshold <= 30) write(source, methods.warn, 30, message, fields, more);
    else if (settings.HISTORY > 0) remember(methods.source, 30, message, fields, more);
  }
  function error(message: unknown, fields?: unknown, ...more: unknown[]): void {
    if (node.threshold <= 40) write(source, methods.error, 40, message, fields, more);
    else if (settings.HISTORY > 0) remember(methods.source, 40, message, fields, more);
  }
  function critical(message: unknown, fields?: unknown, ...more: unknown[]): void {
    if (node.threshold <= 50) write(source, methods.critical, 50, message, fields, more);
    else if (settings.HISTORY > 0) remember(methods.source, 50, message, fields, more);
  }
  const methods = { debug, info, warning, warn, error, critical, source };
  return methods;
}

/** The method `log`. */
export function atAnyLevel(source: Source): (...args: unknown[]) => void {
  return function log(level: unknown, message: unknown, fields: unknown, ...more: unknown[]): void {
    const known = levelNumber(level);
    const number = known ?? LEVELS.ERROR;
    if (known === undefined) notifyOnce(`logging at ERROR in place of the level ${given(level)}`);
    if (source.node.threshold > number) {
      if (config.HISTORY > 0) remember(source, number, message, fields, more);
      return;
    }
    // As in `.catch(log.log)`, or a call in the manner of `console.log`.
    if (known === undefined && (message === undefined || isObject(level))) {
      write(source, log, number, level, message, [fields, ...more]);
    } else write(source, log, number, message, fields, more);
  };
}

/** The method `exception`. */
export function forErrors(source: Source): (...args: unknown[]) => number {
  return function exception(error: unknown, message: unknown, ...more: unknown[]): number {
    if (source.node.threshold > LEVELS.ERROR) {
      if (config.HISTORY > 0) remember(source, LEVELS.ERROR, error, message, more, true);
      return 0;
    }
    // Not `return write(…)`: Bun would drop this frame, which marks the call site, as a tail call.
    return write(source, exception, LEVELS.ERROR, error, message, more, true) >>> 0;
  };
}
