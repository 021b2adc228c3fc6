/** A logger's logging methods. Each logger has its own, so that they work without `this`. */
import { notifyOnce } from "../records/failures.ts";
import { levelNumber, LEVELS } from "../records/levels.ts";
import { given } from "../records/options.ts";
import { isObject } from "../values/properties.ts";
import { type Source, write } from "./write.ts";

/** The method for one level. */
export function atLevel(
  source: Source,
  level: number,
): (message: unknown, fields?: unknown) => void {
  const { node } = source;
  return function log(message: unknown, fields?: unknown): void {
    if (node.threshold > level) return;
    // A rest parameter would cost every call an array, even below the level.
    let more: unknown[] | undefined;
    for (let at = 2; at < arguments.length; at++) (more ??= []).push(arguments[at]);
    write(source, log, level, message, fields, more);
  };
}

/** The method `log`. */
export function atAnyLevel(source: Source): (...args: unknown[]) => void {
  return function log(level: unknown, message: unknown, fields: unknown, ...more: unknown[]): void {
    const known = levelNumber(level);
    const number = known ?? LEVELS.ERROR;
    if (known === undefined) notifyOnce(`logging at ERROR in place of the level ${given(level)}`);
    if (source.node.threshold > number) return;
    // As in `.catch(log.log)`, or a call in the manner of `console.log`.
    if (known === undefined && (message === undefined || isObject(level))) {
      write(source, log, number, level, message, [fields, ...more]);
    } else write(source, log, number, message, fields, more.length > 0 ? more : undefined);
  };
}

/** The method `exception`. */
export function forErrors(source: Source): (...args: unknown[]) => number {
  return function exception(error: unknown, message: unknown, ...more: unknown[]): number {
    if (source.node.threshold > LEVELS.ERROR) return 0;
    // Not `return write(…)`: Bun would drop this frame, which marks the call site, as a tail call.
    return write(source, exception, LEVELS.ERROR, error, message, more, true) >>> 0;
  };
}
