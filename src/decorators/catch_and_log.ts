import { releaseBlock } from "../blocks/held_block.ts";
import { blocksSoFar } from "../blocks/logged.ts";
import { config } from "../core/state.ts";
import { safely } from "../records/failures.ts";
import { ANYTHING, BOOLEAN, checkOptions, type Rule } from "../records/options.ts";
import { later } from "../runtime/lifecycle.ts";
import { attempt } from "../runtime/platform.ts";
import { processState } from "../runtime/process_state.ts";
import { hasStackRoom } from "../stacks/stack_room.ts";
import { type Decorator, dispatch } from "./decorator.ts";
import { enterGuard, logFailedCall } from "./failed_call.ts";
import type { Behaviour } from "./wrap.ts";

/** Options of `catchAndLog`. */
export interface CatchAndLogOptions<Default = unknown> {
  /** Catches only instances of these classes. Other errors pass through, and are not logged. */
  errors?:
    | (abstract new (...args: never[]) => unknown)
    | readonly (abstract new (...args: never[]) => unknown)[];
  /** What a failed call gives. Default `undefined`. */
  default?: Default;
  /** Throws the error on after logging it. Default false. */
  rethrow?: boolean;
  /** Logs a critical block. Default false. */
  critical?: boolean;
}

const RULES: Record<keyof CatchAndLogOptions, Rule> = {
  errors: {
    expected: "an error class or an array of them",
    accepts: (value) =>
      [value].flat().every((item) => typeof item === "function" && item.prototype),
  },
  default: ANYTHING,
  rethrow: BOOLEAN,
  critical: BOOLEAN,
};

/** Writes the block of an error that was caught with the stack too full for that. */
const postponed = processState("postponedBlock", (): { write?(): void } => ({}));

function writePostponed(): void {
  const { write } = postponed;
  if (!write || !hasStackRoom()) return;
  postponed.write = undefined;
  safely("catchAndLog", write);
}

function returned(): void {
  writePostponed();
  releaseBlock();
}

function catching(options: CatchAndLogOptions = {}): Behaviour {
  checkOptions("catchAndLog", options, RULES);
  const { errors, default: value, rethrow = false, critical = false } = options;
  const classes = errors && [errors].flat();
  const reporter = { caller: "catchAndLog", critical };
  const isListed = (error: unknown): boolean =>
    !classes || safely("catchAndLog", () => classes.some((type) => error instanceof type)) === true;
  return {
    name: "catchAndLog",
    always: true,
    prepare: (callee) => (self, args) => {
      const began = blocksSoFar();
      return {
        enter: enterGuard,
        returned,
        threw(error: unknown): { value: unknown } | undefined {
          if (!isListed(error)) return void releaseBlock();
          const call = { callee, self, args, began };
          const write = (): void => void logFailedCall(error, call, reporter, !rethrow);
          if (rethrow || !config.ENABLED || hasStackRoom()) safely("catchAndLog", write);
          else {
            postponed.write = write;
            // In case no enclosing wrapper returns.
            attempt(() => later(writePostponed, 0));
          }
          return rethrow ? undefined : { value };
        },
      };
    },
  };
}

/** As a standard decorator, bare. */
export function catchAndLog(value: unknown, context: DecoratorContext): void;
/** As a bare member decorator under `experimentalDecorators`. */
export function catchAndLog(target: object, key: string | symbol, member: PropertyDescriptor): void;
/** Wraps a function, or the methods of a class. The type stays the function's own. */
export function catchAndLog<Target extends CallableFunction | NewableFunction>(
  target: Target,
  options?: CatchAndLogOptions,
): Target;
/**
 * Logs an exception block when a call fails, and gives a default in place of the error.
 *
 * @example
 * ```ts
 * import { catchAndLog } from "@x/debug";
 *
 * class Settings {
 *   @catchAndLog({ errors: [SyntaxError], default: {} })
 *   parse(text: string): object {
 *     return JSON.parse(text);
 *   }
 * }
 * new Settings().parse("{"); // {}
 * ```
 */
export function catchAndLog(options?: CatchAndLogOptions): Decorator;
export function catchAndLog(...args: unknown[]): unknown {
  return dispatch(args, catching);
}
