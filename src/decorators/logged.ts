import { getLogger } from "../loggers/logger.ts";
import { type Level, toLevel } from "../records/levels.ts";
import { checkValue, STRING } from "../records/options.ts";
import { callSite } from "../stacks/call_site.ts";
import { type Decorator, dispatch } from "./decorator.ts";
import type { Behaviour } from "./wrap.ts";

/** What the wrapper from `logged` has besides the function's own members. */
export interface LoggedControls {
  /** Changes the level of later records. */
  setLevel(level: Level): void;
  /** Changes the message of later records. */
  setMessage(message: string): void;
}

function logging(module: string, initialLevel: Level, initialMessage?: string): Behaviour {
  const startLevel = toLevel(initialLevel);
  if (initialMessage !== undefined) checkValue("message", initialMessage, STRING);
  return {
    name: "logged",
    prepare(callee, wrapper) {
      const logger = getLogger(module === "" ? "" : { url: module });
      let [level, message] = [startLevel, initialMessage];
      const controls: LoggedControls = {
        setLevel(next: Level): void {
          level = toLevel(next);
        },
        setMessage(next: string): void {
          checkValue("message", next, STRING);
          message = next;
        },
      };
      for (const [key, value] of Object.entries(controls)) {
        Object.defineProperty(wrapper, key, { value, configurable: true, writable: true });
      }
      return (): undefined => {
        logger.log(level, `${callee.shortName} - ${message ?? callee.shortName}`);
      };
    },
  };
}

/** Wraps a function. */
export function logged<Target extends CallableFunction>(
  fn: Target,
  level: Level,
  message?: string,
): Target & LoggedControls;
/**
 * Logs each call as `<function> - <message>`, on the logger of the module that applies it. The message
 * defaults to the function's name.
 *
 * @example
 * ```ts
 * import { logged } from "@x/debug";
 *
 * const add = logged((a: number, b: number) => a + b, "debug", "adding");
 * add.setLevel("warning");
 * add(1, 2);
 * ```
 */
export function logged(level: Level, message?: string): Decorator;
export function logged(...args: unknown[]): unknown {
  const module = callSite(logged)?.file ?? "";
  return dispatch(args, (level: Level, message?: string) => logging(module, level, message));
}
