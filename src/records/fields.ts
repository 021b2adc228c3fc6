/** Making named fields of whatever a call was passed. */
import type { Variable } from "../captures/captured_locals.ts";
import { INSTANCE, PLAIN } from "../values/kind.ts";
import { lineageOf } from "../values/lineage.ts";
import { entriesOf } from "../values/members.ts";
import { behindProxy } from "../values/own_proxies.ts";

/**
 * The members of a plain object, or of an instance of the program's own class. `undefined` for a
 * value that its members do not tell, such as a Date, a Map, an array or an error.
 */
export function membersOf(value: unknown): Variable[] | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  try {
    const object = behindProxy(value);
    const { kind } = lineageOf(object);
    if (kind !== PLAIN && kind !== INSTANCE) return undefined;
    const members = entriesOf(object);
    return kind === PLAIN || members.length > 0 ? members : undefined;
  } catch {
    return undefined;
  }
}

/** `name`, with as many underscores as set it apart from the fields' names. */
export function freeName(name: string, fields: readonly Variable[]): string {
  return fields.some(([taken]) => taken === name) ? freeName(`${name}_`, fields) : name;
}

/** The members of objects. What is left becomes `value`, or `args` if there are several. */
export function fieldsOf(args: readonly unknown[]): Variable[] {
  const only = args.length === 1 && membersOf(args[0]);
  if (only) return only;
  let fields: Variable[] = [];
  const loose: unknown[] = [];
  for (const arg of args.slice(0, args.findLastIndex((one) => one !== undefined) + 1)) {
    const members = membersOf(arg);
    const taken = new Set(fields.map(([name]) => name));
    if (members && !members.some(([name]) => taken.has(name))) fields = fields.concat(members);
    else loose.push(arg);
  }
  if (loose.length === 1) fields.push([freeName("value", fields), loose[0]]);
  if (loose.length > 1) fields.push([freeName("args", fields), loose]);
  return fields;
}
