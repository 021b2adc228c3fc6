/** The arguments of `Debug`'s logging methods, beyond the plain forms. */
import { logException } from "../blocks/log_exception.ts";
import type { BlockRequest, ExceptionOptions } from "../blocks/request.ts";
import type { Variable } from "../captures/captured_locals.ts";
import { type Call, sortCall, sortFailure } from "../core/call.ts";
import { eventName, logging, logText, logValue } from "../core/messages.ts";
import { emit, limits } from "../core/state.ts";
import { ambientFields, mergeFields } from "../records/context.ts";
import { safely } from "../records/failures.ts";
import { fieldsOf, membersOf } from "../records/fields.ts";
import { LEVELS } from "../records/levels.ts";
import { nearMiss } from "../records/options.ts";
import { lazyPattern } from "../runtime/lazy_pattern.ts";
import { type Boundary, callSite } from "../stacks/call_site.ts";
import type { StackFrame } from "../stacks/stack.ts";
import { isError } from "../values/members.ts";
import { isObject } from "../values/properties.ts";
import { MASK } from "../values/spans.ts";
import { keywords } from "./keywords.ts";

/** An event's name, by itself or as Python's keyword argument. */
export type EventName = string | { name?: string };

const EXCEPTION_OPTIONS: readonly (keyof ExceptionOptions)[] = [
  "locals",
  "inspectLocals",
  "inspectLocalVars",
  "inspectGlobals",
  "inspectGlobalVars",
  "fingerprint",
];

/** These name a part of a program as often as a secret. */
const TOPIC = /^(?:o?auth|session|token|jwt)$/i;
const SENTENCE = lazyPattern(
  String.raw`^(?!bearer |basic |digest |token )\p{L}+:? \p{L}+(?:[ ,.:]|$)`,
  "iu",
);

/** A message, or a mask if its event name says that it is a secret. */
export function unlessSecret(name: string, message: string): string {
  if (name === "" || !limits().redactor.masksName(name)) return message;
  return TOPIC.test(name) && SENTENCE().test(message) ? message : MASK;
}

/** The event name among the arguments after the first, and the others. */
function splitName(caller: string, args: readonly unknown[]): [string, unknown[]] {
  const [first, ...more] = args;
  if (!isObject(first)) return [eventName(first), more];
  const members = membersOf(first) ?? [];
  if (members.length === 1 && nearMiss(members[0][0], ["name"])) {
    const name = keywords<{ name: unknown }>(caller, first, ["name"])?.name;
    if (typeof name === "string") return [name, more];
  }
  const name = members.find(([key]) => key === "name")?.[1];
  if (typeof name !== "string") return ["", [...args]];
  return [name, [Object.fromEntries(members.filter(([key]) => key !== "name")), ...more]];
}

/** Passes `log` the event name and the fields that the arguments after a value give. */
export function withName(
  caller: string,
  args: readonly unknown[],
  log: (name: string, fields: readonly Variable[]) => void,
): void {
  logging(caller, () => {
    const [name, rest] = splitName(caller, args);
    log(name, fieldsOf(rest));
  });
}

function logCall({ message, fields, failure }: Call, request: BlockRequest, name?: string): number {
  const level = request.critical ? LEVELS.CRITICAL : LEVELS.ERROR;
  const isBare = message === undefined && !name;
  return logException(failure![0], {
    ...request,
    fields: mergeFields(ambientFields(), fields),
    destination: isBare ? undefined : { name: name || undefined, level, message, write: emit },
  });
}

/** Does the work of `debugLog` for anything but a text and a name. `boundary` is that method. */
export function logAnything(boundary: Boundary, message: unknown, args: readonly unknown[]): void {
  logging("debugLog", () => {
    const [name, rest] = splitName("debugLog", args);
    const said = typeof message === "string" ? unlessSecret(name, message) : message;
    // An object is inspected whole, with any errors in it.
    const isInspected = typeof message !== "string" && !isError(message);
    const call = sortCall([isInspected ? undefined : said, ...rest]);
    if (call.failure) {
      const request = { caller: "debugLog", critical: false, site: callSite(boundary) };
      const value: Variable[] = isInspected ? [[name || "message", message]] : [];
      logCall(
        { ...call, fields: [...value, ...call.fields] },
        request,
        limits().redactor.maskText(name),
      );
    } else if (isInspected) logValue("debugLog", name, message, call.fields);
    else logText(name, call.message, call.fields);
  });
}

/** Does the work of `debugException` and `debugCritical`. */
export function logThrown(
  caller: "debugException" | "debugCritical",
  site: StackFrame | undefined,
  args: readonly unknown[],
): number {
  return safely(caller, () => {
    const isOptions = (arg: unknown, at: number): boolean =>
      at > 0 &&
      membersOf(arg)?.every(([key, value]) => key === "locals" || !isError(value)) === true;
    const at = args.findIndex(isOptions);
    const options = keywords<ExceptionOptions>(caller, args[at], EXCEPTION_OPTIONS);
    const call = sortFailure(args.filter((_, index) => index !== at));
    return logCall(call, { caller, critical: caller === "debugCritical", site, options });
  }) ?? 0;
}
