import { blocksSoFar } from "../blocks/logged.ts";
import { SETTINGS } from "../core/settings.ts";
import { config } from "../core/state.ts";
import { BOOLEAN, checkOptions, type Rule, STRING } from "../records/options.ts";
import { type Decorator, dispatch } from "./decorator.ts";
import { QuietTrace } from "./quiet_trace.ts";
import { Trace } from "./trace.ts";
import type { Behaviour } from "./wrap.ts";

/** Options of `traced`. */
export interface TracedOptions {
  /** The name in the log. On a class, it replaces the class's part of each name. */
  name?: string;
  /** With false, arguments are not logged. Default true. */
  args?: boolean;
  /** With false, the result is not logged. Default true. */
  result?: boolean;
  /** Logs only calls that fail or take longer than this many milliseconds. */
  slowerThan?: number;
  /** Logs nothing, even at a failure: the calls go to the `HISTORY` of later blocks. */
  quiet?: boolean;
  /** More names and patterns to mask in these calls, such as a parameter's name. */
  redact?: readonly (string | RegExp)[];
}

const RULES: Record<keyof TracedOptions, Rule> = {
  name: STRING,
  args: BOOLEAN,
  result: BOOLEAN,
  quiet: BOOLEAN,
  slowerThan: {
    expected: "a number of milliseconds, 0 or more",
    type: "number",
    accepts: (value) => typeof value === "number" && value >= 0,
  },
  redact: {
    expected: "an array of names and regular expressions",
    accepts: (value) => Array.isArray(value) && SETTINGS.REDACT.accepts(value),
  },
};

function tracing(options: TracedOptions = {}): Behaviour {
  checkOptions("traced", options, RULES);
  const { name, args = true, result = true, slowerThan, quiet, redact = [] } = options;
  return {
    name: "traced",
    prepare(callee) {
      // With the preload, a block has the parameters whether or not the trace does.
      const masks = args ? redact : [...redact, ...callee.parameterNames];
      const settings = { name, args, result, slowerThan, masks };
      if (quiet) {
        return (self, values) =>
          config.ENABLED && (config.HISTORY > 0 || masks.length > 0)
            ? new QuietTrace(callee, self, values, settings)
            : undefined;
      }
      return (self, values) =>
        config.ENABLED
          ? new Trace({ callee, self, args: values, began: blocksSoFar() }, settings)
          : undefined;
    },
  };
}

/** As a standard decorator, bare. */
export function traced(value: unknown, context: DecoratorContext): void;
/** As a bare member decorator under `experimentalDecorators`. */
export function traced(target: object, key: string | symbol, member: PropertyDescriptor): void;
/** Wraps a function, or the methods of a class. */
export function traced<Target extends CallableFunction | NewableFunction>(
  target: Target,
  options?: TracedOptions,
): Target;
/**
 * Logs each call with its arguments, and its end with the result and the time taken. A failure gives
 * an exception block and is rethrown.
 *
 * @example
 * ```ts
 * import { traced } from "@x/debug";
 *
 * class Door {
 *   @traced({ redact: ["code"] })
 *   open(code: string): boolean {
 *     return code.length === 4;
 *   }
 * }
 * new Door().open("1234"); // -> Door.open(code=[REDACTED])
 * ```
 */
export function traced(options?: TracedOptions): Decorator;
export function traced(...args: unknown[]): unknown {
  return dispatch(args, tracing);
}
