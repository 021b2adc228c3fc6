import { frameInfo } from "../core/frame_info.ts";
import { logging, logWarning } from "../core/messages.ts";
import { config, maskedText } from "../core/state.ts";
import { checkOptions, type Rule, STRING } from "../records/options.ts";
import { isProxy } from "../runtime/introspection.ts";
import { attempt, runtime } from "../runtime/platform.ts";
import { type Boundary, callSite, captureStack, markSite } from "../stacks/call_site.ts";
import { projectPath } from "../stacks/project_path.ts";
import type { StackFrame } from "../stacks/stack.ts";
import { typeName } from "../values/members.ts";
import { behindProxy } from "../values/own_proxies.ts";
import { checkTarget, forward, type Hooks } from "./proxy/forward.ts";
import { isRoutineLookUp } from "./proxy/look_ups.ts";
import { similarKey } from "./proxy/similar_key.ts";
import { repr } from "./repr.ts";

/** The options of {@link watchMissing}. */
export interface WatchMissingOptions<Key = string> {
  /** What the warning calls the object; by default its type. */
  name?: string;
  /**
   * `"warn"`, the default, logs a warning and gives `undefined`. `"throw"` throws a `ReferenceError`.
   * A function's result is given in place of the missing value, and is not stored. Neither warns.
   */
  onMissing?: "warn" | "throw" | ((key: Key) => unknown);
}

const RULES: Record<string, Rule> = {
  name: STRING,
  onMissing: {
    expected: '"warn", "throw" or a function',
    type: "string",
    accepts: (value) => value === "warn" || value === "throw" || typeof value === "function",
  },
};

const RUNTIME_FILE = /^(?:node|ext|bun|internal):/;

/** Handles a miss, and gives what the reader gets. */
type Miss = (key: unknown, trap: Boundary, site?: StackFrame) => unknown;

/** The built-in `has` that works on the object, if it is a Map or a WeakMap of any realm. */
function mapHas(object: object): ((key: never) => boolean) | undefined {
  return [Map.prototype.has, WeakMap.prototype.has]
    .find((has) => attempt(() => has.call(object, object)) !== undefined);
}

function keysOf(object: object): Iterable<unknown> {
  if (isProxy(object)) return [];
  if (Array.isArray(object) || ArrayBuffer.isView(object)) return ["length"];
  return attempt(() => Map.prototype.keys.call(object)) ?? ownAndInherited(object);
}

function* ownAndInherited(object: object): Generator<string> {
  let holder: object | null = object;
  while (holder && holder !== Object.prototype && !isProxy(holder)) {
    yield* Object.getOwnPropertyNames(holder);
    holder = Object.getPrototypeOf(holder);
  }
}

function missHandler(object: object, options: WatchMissingOptions<never>): Miss {
  const { name = typeName(object), onMissing = "warn" } = options;

  function complaint(key: unknown): string {
    const similar = similarKey(key, keysOf(object));
    const hint = similar === undefined ? "" : ` Did you mean ${repr(similar)}?`;
    return `${name} has no key ${repr(key)}.${hint}`;
  }

  return (key, trap, known) => {
    if (onMissing === "warn" && !config.ENABLED) return undefined;
    const site = known ?? callSite(trap);
    // A printer, an assertion or an API that looks for its optional settings.
    if (site && RUNTIME_FILE.test(site.file) && !mapHas(object)) return undefined;
    if (typeof onMissing === "function") return onMissing(key as never);
    if (onMissing === "throw") {
      const error = new ReferenceError(maskedText(complaint(key)));
      captureStack(error, trap);
      throw error;
    }
    logging("watchMissing", () => {
      const { file, line, function: caller, context } = frameInfo(site);
      const place = `File "${projectPath(file)}", line ${line}, in ${caller}`;
      const source = context === null ? "" : `\n  ${context}`;
      logWarning("watchMissing", `${complaint(key)}\n${place}${source}`);
    });
    return undefined;
  };
}

function objectHooks(target: object, miss: Miss): Hooks {
  return {
    get(key, run, trap): unknown {
      const value = run();
      return value !== undefined || isRoutineLookUp(key) || key in target ? value : miss(key, trap);
    },
    call: (_, run) => run(),
  };
}

function mapHooks(has: (key: unknown) => boolean, miss: Miss, warns: boolean): Hooks {
  let mark: (() => StackFrame | undefined) | undefined;
  return {
    get(key, run, trap): unknown {
      // Bun drops the frame of `return map.get(key)` for the call, but has it while `get` is read.
      if (runtime === "bun" && key === "get" && warns && config.ENABLED) mark = markSite(trap);
      return run();
    },
    call({ key, args }, run, trap): unknown {
      if (key !== "get") return run();
      const site = mark;
      mark = undefined;
      const value = run();
      return value !== undefined || has(args[0]) ? value : miss(args[0], trap, site?.());
    },
  };
}

/**
 * A stand-in for an object or a Map that warns when a missing key is read, with the caller's line
 * and the nearest existing key. It can supply a value or throw instead, even with `ENABLED: false`.
 *
 * @example
 * ```ts
 * import { watchMissing } from "@x/debug";
 *
 * const ports = watchMissing(new Map([["https", 443]]), { name: "ports" });
 * ports.get("htps"); // WARNING: ports has no key "htps". Did you mean "https"?
 * ```
 */
export function watchMissing<Target extends object>(
  target: Target,
  options: WatchMissingOptions<Target extends { get(key: infer Key): unknown } ? Key : string> = {},
): Target {
  checkTarget("watchMissing", target);
  checkOptions("watchMissing", options, RULES);
  const object = behindProxy(target);
  const miss = missHandler(object, options);
  const has = mapHas(object);
  if (!has) return forward(target, objectHooks(target, miss));
  const warns = (options.onMissing ?? "warn") === "warn";
  return forward(target, mapHooks((key) => has.call(object, key as never), miss, warns));
}
