/** The inspections that insist on one kind of value. */
import type { Variable } from "../captures/captured_locals.ts";
import { logValue, logWarning } from "../core/messages.ts";
import { kindOf, typeName } from "../values/members.ts";

const COLLECTIONS = {
  debugDict: { kind: "dict", noun: "dict" },
  debugListorTuple: { kind: "list", noun: "list or tuple" },
} as const;

/** Logs a collection, or a warning if it is not of the kind that `caller` takes. */
export function logCollection(
  caller: keyof typeof COLLECTIONS,
  name: string,
  value: unknown,
  fields: readonly Variable[],
): void {
  const { kind, noun } = COLLECTIONS[caller];
  if (kindOf(value) === kind) return logValue(caller, name, value, fields);
  logWarning(
    name,
    `Attempting to call ${caller} on something that is not a ${noun}.\n` +
      `It is of type ${typeName(value)}.`,
  );
}

/** Logs an instance of a class, or a warning if the value is none. */
export function logInstance(value: unknown, name: string, fields: readonly Variable[]): void {
  const type = typeName(value);
  if (kindOf(value) === "instance") {
    return logValue("debugClass", name || `instance of ${type}`, value, fields);
  }
  logWarning(name, `Attempting to call 'debugClass' on object of type ${type} (Not a class)`);
}
