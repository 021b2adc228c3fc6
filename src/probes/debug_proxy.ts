import { config, limits } from "../core/state.ts";
import { type AnyFunction, Callee, callees } from "../decorators/callee.ts";
import { checkValue, STRING } from "../records/options.ts";
import { isProxy } from "../runtime/introspection.ts";
import { attempt } from "../runtime/platform.ts";
import { watchPromise } from "../runtime/promise_watch.ts";
import { readData, typeName } from "../values/members.ts";
import { behindProxy } from "../values/own_proxies.ts";
import { isObject, keyName } from "../values/properties.ts";
import { AccessLine, isLogging } from "./proxy/access_line.ts";
import {
  type Call,
  checkTarget,
  forward,
  type Hooks,
  isMethod,
  type Key,
} from "./proxy/forward.ts";
import { isRoutineLookUp } from "./proxy/look_ups.ts";

const described: WeakMap<object, Callee> = new WeakMap();

function calleeOf(method: AnyFunction): Callee {
  const fn = behindProxy(method);
  let callee = callees.get(fn) ?? described.get(fn);
  if (!callee) described.set(fn, callee = new Callee(fn, "debugProxy", {}));
  return callee;
}

/** Runs the real operation, and ends the line with its error if it fails. */
function reporting<Result>(line: () => AccessLine, run: () => Result): Result {
  try {
    return run();
  } catch (error) {
    attempt(() => line().text(" threw ").error(error).write());
    throw error;
  }
}

function change(line: AccessLine, run: () => boolean): boolean {
  const done = reporting(() => line, run);
  line.text(done ? "" : " (refused)").write();
  return done;
}

/** Starts a call's line. Returns the names by which its result is masked. */
function addCall(line: AccessLine, { key, fn, args, constructs }: Call): string[] {
  const callee = calleeOf(fn);
  const method = key === undefined ? callee.shortName : keyName(key);
  // As in `map.set("password", value)`, a first argument may name the rest and the result.
  const names = typeof args[0] === "string" ? [method, args[0]] : [method];
  const shown = args.slice(0, config.MAX_ITEMS);
  const passed = callee.arguments(shown, limits().redactor);
  const parameters = passed.map(([name]) => name);
  line.text(`${constructs ? "new" : "call"} ${method}(`);
  shown.forEach((value, index) => {
    const parameter = parameters[index] ?? parameters.at(-1)!;
    if (index > 0) line.text(", ");
    // What a pattern binds to a secret's name is concealed in `passed`.
    line.value(parameter === `arg${index}` ? passed[index][1] : value, [
      parameter,
      ...index > 0 ? names : [method],
    ]);
  });
  const more = args.length - shown.length;
  line.text(more > 0 ? `, ... ${more} more (raise MAX_ITEMS))` : ")");
  return names;
}

function logCall(line: AccessLine, target: object, call: Call, run: () => unknown): unknown {
  const names = attempt(() => addCall(line, call));
  if (!names) return run();
  const head = line.length;
  const result = reporting(() => line, run);
  const gave = (verb: string, value: unknown): void =>
    (value === target ? line.text(verb + "this") : line.text(verb).value(value, names)).write(head);
  const rejected = (error: unknown): void => line.text(" rejected with ").error(error).write(head);

  if (!isObject(result) || isProxy(result) || Object.getPrototypeOf(result) !== Promise.prototype) {
    gave(" -> ", result);
    return result;
  }
  line.text(" -> Promise").write(head);
  // Each `await` of the proxy calls `then`, and what that settles to is of no interest.
  if (call.key === "then") return result;
  const promise = result as Promise<unknown>;
  if (readData(calleeOf(call.fn).original, Symbol.toStringTag) === "AsyncFunction") {
    // An async function's promise is new, so nobody can tell a chained one from it.
    return promise.then((value) => (gave(" resolved to ", value), value), (error) => {
      rejected(error);
      throw error;
    });
  }
  watchPromise(promise, (outcome) => {
    if (outcome.state === "pending") return;
    const verb = outcome.state === "rejected" ? " rejected" : " resolved";
    if (!("value" in outcome)) line.text(verb).write(head);
    else if (outcome.state === "rejected") rejected(outcome.value);
    else gave(" resolved to ", outcome.value);
  });
  return result;
}

function loggingHooks(target: object, name: string): Hooks {
  const start = (verb: string, key: Key): AccessLine =>
    new AccessLine(name).text(`${verb} ${keyName(key)}`);
  const assignment = (verb: string, key: Key, value: unknown): AccessLine =>
    start(verb, key).text(" = ").value(value, [keyName(key)]);
  return {
    get(key, run): unknown {
      if (!isLogging()) return run();
      const value = reporting(() => start("get", key), run);
      const isNoise = isMethod(target, key, value) || (value === undefined && isRoutineLookUp(key));
      if (!isNoise) start("get", key).text(" -> ").value(value, [keyName(key)]).write();
      return value;
    },
    set: (key, value, run) => isLogging() ? change(assignment("set", key, value), run) : run(),
    define(key, property, run): boolean {
      if (!isLogging()) return run();
      const hasValue = Object.hasOwn(property, "value");
      return change(
        hasValue ? assignment("define", key, property.value) : start("define", key),
        run,
      );
    },
    delete: (key, run) => isLogging() ? change(start("delete", key), run) : run(),
    call: (call, run) => isLogging() ? logCall(new AccessLine(name), target, call, run) : run(),
  };
}

/**
 * A stand-in for an object or function that logs each read, write, delete and call made through it.
 * Methods run on the object itself, so what they do inside is not logged.
 *
 * @param target What to watch.
 * @param name The event name in the log; by default the object's type.
 *
 * @example
 * ```ts
 * import { debugProxy } from "@x/debug";
 *
 * const stock = debugProxy(new Map<string, number>(), "stock");
 * stock.set("pears", 3); // [stock] call set("pears", 3) -> this
 * ```
 */
export function debugProxy<Target extends object>(target: Target, name?: string): Target {
  checkTarget("debugProxy", target);
  if (name !== undefined) checkValue("name", name, STRING);
  return forward(target, loggingHooks(target, name ?? typeName(target)));
}
